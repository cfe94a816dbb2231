-- Why a supply month is not billed, if the last run that looked at it held or deferred it.
with latest as (
    select
        run_id,
        supply_month,
        state
    from run_states
    where supply_month = getvariable('month')
    qualify row_number() over (order by run_order desc, billing_month desc) = 1
)

select
    coalesce(
        'held (' || run_held.reason || '): ' || run_held.detail,
        'the first half of a two-month bill, to be billed with the next month'
    ) as note
from latest
left join run_held on latest.run_id = run_held.run_id and latest.supply_month = run_held.supply_month
where latest.state in ('held', 'deferred')
order by note
