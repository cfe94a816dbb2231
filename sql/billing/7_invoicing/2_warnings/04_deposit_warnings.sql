-- Deposits that cannot be charged as the contract stands.
select
    spans.pm_id,
    'missing_deposit' as code,
    concat(spans.offer, ' asks for a deposit without an amount: set deposit_eur') as detail
from deposits
inner join
    spans
    on
        deposits.pod = spans.pod
        and deposits.charged_on <= spans.final_day
        and deposits.returned_on >= spans.first_day
where deposits.amount_eur is null
