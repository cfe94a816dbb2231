-- The copies of a line beyond the first. A hash finds the suspects cheaply, and the key itself decides.
with suspects as (
    select hash(invoice_id, supply_month, kind, item_key, component, band, position, period_from) as key_hash
    from run_lines
    group by key_hash
    having count(*) > 1
)

select
    concat_ws(' ', pod, strftime(supply_month, '%Y-%m'), component, band) as subject,
    count(*) - 1 as measure
from run_lines
semi join suspects
    on hash(invoice_id, supply_month, kind, item_key, component, band, position, period_from) = suspects.key_hash
where is_restated is not true
group by invoice_id, pod, supply_month, kind, item_key, component, band, position, period_from
having count(*) > 1
