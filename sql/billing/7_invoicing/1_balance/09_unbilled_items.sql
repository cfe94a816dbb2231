-- One-off items that no run will bill: the point has no contract, the date is before the home's first month,
-- or the item has an obstacle of its own.
-- needs: lake_charges
-- columns: pod varchar, detail varchar
with latest as (
    select * from lake_charges
    where not getvariable('is_narrowed') or pod in (select chosen_points.pod from chosen_points)
    qualify
        row_number() over (partition by pod, day, item, reference order by source_id desc) = 1 and cancelled is not true
)

select
    pod,
    concat(item, ' of ', day, ' is not billed: the point has no contract') as detail
from latest
anti join contracts using (pod)
union all
select
    charges.pod,
    concat(charges.item, ' of ', charges.day, ' is not billed: it is dated before the home''s first month')
from charges
anti join point_months on charges.pod = point_months.pod and charges.month = point_months.month
anti join issued_states on charges.pod = issued_states.pod and charges.month = issued_states.supply_month
where charges.month < getvariable('first_month') and charges.cancelled is not true and charges.obstacle is null
union all
select
    pod,
    concat(item, ' of ', day, ' is not billed: ', obstacle)
from charges
where obstacle is not null and cancelled is not true and month <= getvariable('billing_month')
