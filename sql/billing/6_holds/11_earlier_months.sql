-- What each month was issued with, here or by another system, for the points that have a month to compare with them.
-- needs: (select pod from doubted_energy union all select pod from month_totals where is_unlike_declared)
-- columns: pod varchar, month date, month_wh bigint
with compared as (
    select pod from doubted_energy
    union
    select pod from month_totals
    where is_unlike_declared
)

select
    pod,
    supply_month as month,
    arg_max(measured_wh, run_order) as month_wh
from issued_states
semi join compared using (pod)
where state != 'held'
group by pod, supply_month
union all
select
    pod,
    month,
    total_wh
from past_months
semi join compared using (pod)
