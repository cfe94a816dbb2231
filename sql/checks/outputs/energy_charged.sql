-- Wh billed above a point-month's usage, once this run's lines are added to those issued before.
-- So a month that has not changed passes without any line.
with movements as (
    select
        pod,
        supply_month,
        supplied_wh as metered_wh
    from line_sums
    union all
    select
        pod,
        supply_month,
        metered_wh
    from issued_items
    where item_key != 'opening_settlement'
    union all
    select
        pod,
        supply_month,
        -total_wh as metered_wh
    from usage_sums
)

select
    concat_ws(' ', pod, strftime(supply_month, '%Y-%m')) as subject,
    sum(movements.metered_wh) as measure
from movements
anti join run_held using (pod, supply_month)
group by pod, supply_month
having measure != 0
