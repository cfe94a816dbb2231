-- The first month with a supplied day that an opening balance leaves to be billed here.
with balances as (
    select * from lake_opening_balances
    qualify row_number() over (partition by pod order by source_id desc) = 1 and cancelled is not true
),

supplies as (
    select
        pod,
        start_date,
        coalesce(end_date, far_future()) as end_date
    from lake_contracts
    qualify row_number() over (partition by pod, start_date order by source_id desc) = 1 and cancelled is not true
)

select month_of(min(greatest(balances.billed_until + 1, supplies.start_date))) as month
from balances
inner join supplies on balances.pod = supplies.pod and balances.billed_until < supplies.end_date
