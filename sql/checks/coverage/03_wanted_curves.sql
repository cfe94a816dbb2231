-- The few points whose versions the billing SQL must sort out.
select
    pod,
    getvariable('billing_month') as month
from sent_curves
where needs_resolving or pod in (select withdrawals.pod from withdrawals)
