-- EUR that stay billed of an item which this run reverses or charges again: it must take back exactly what stands.
-- Compensation is never reversed, and the lines that a reissue restates must cancel out.
with reversed as (
    select
        pod,
        supply_month,
        customer_id,
        item_key,
        amount_eur
    from run_lines
    where kind = 'reversal' or is_restated
),

moved as (
    select * from run_lines
    where is_restated is not true
),

standing as (
    select
        pod,
        supply_month,
        customer_id,
        item_key,
        amount_eur
    from issued_items
    semi join moved using (pod, supply_month, customer_id, item_key)
    where item_key != 'compensation'
)

select
    concat_ws(' ', pod, strftime(supply_month, '%Y-%m'), item_key) as subject,
    sum(amount_eur) as measure
from (
    from reversed
    union all
    from standing
) as movements
group by pod, supply_month, customer_id, item_key
having measure != 0
