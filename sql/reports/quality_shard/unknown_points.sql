-- The points with meter data in the month and no contract at all.
with metered as (
    select pod from sent_curves
    union
    select pod from lake_registers
    where month_of(day) = getvariable('billing_month')
    union
    select pod from lake_consumptions
    where month_of(day) = getvariable('billing_month')
)

select
    pod[3:5] as distributor,
    pod
from metered
anti join contracts using (pod)
