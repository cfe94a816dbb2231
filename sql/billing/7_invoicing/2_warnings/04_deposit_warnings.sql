-- Deposits that cannot be charged as the contract stands, or that rest on an assumption.
with held as (
    select
        spans.pm_id,
        spans.offer,
        spans.payment,
        spans.deposit_eur,
        spans.first_day,
        deposits.*,
        deposits.returned_on <= spans.final_day as is_returned
    from deposits
    inner join spans
        on
            deposits.pod = spans.pod
            and deposits.charged_on <= spans.final_day
            and deposits.returned_on >= spans.first_day
)

select
    pm_id,
    'missing_deposit' as code,
    concat(offer, ' asks for a deposit without an amount: set deposit_eur') as detail,
    null::bigint as stake_cents
from held
where amount_eur is null
union all
select
    pm_id,
    'deposit_assumed',
    concat(
        amount_eur, ' EUR is taken as paid on ', charged_on, if(is_returned, ' and is returned', ' and is not charged'),
        ', but no opening balance says that it is held'
    ),
    as_cents(amount_eur)
from held
where
    origin = 'assumed' and amount_eur > 0 and (is_returned or charged_on < supply_start and first_day = supply_start)
union all
select
    pm_id,
    'deposit_kept',
    concat(amount_eur, ' EUR is held though the customer pays by direct debit: it is returned at closing'),
    as_cents(amount_eur)
from held
where origin = 'opening' and amount_eur > 0 and not is_returned and not bears_deposit(payment, deposit_eur)
union all
select
    pm_id,
    'deposit_interest_gap',
    concat('deposit_interest_percent has no rate from ', charged_on, ' to ', least(interest_from, returned_on) - 1),
    null
from held
where is_returned and amount_eur > 0 and charged_on < interest_from
union all
select
    spans.pm_id,
    'deposit_not_charged',
    concat('deposit_eur is ', spans.deposit_eur, ', but the row from ', spans.start_date, ' pays by direct debit'),
    as_cents(spans.deposit_eur)
from spans
anti join held on spans.pm_id = held.pm_id and held.origin = 'opening' and held.amount_eur > 0 and not held.is_returned
where spans.deposit_eur > 0 and not bears_deposit(spans.payment, spans.deposit_eur)
