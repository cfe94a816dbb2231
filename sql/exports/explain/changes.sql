-- What a recalculation changed, component by component.
select
    supply_month,
    concat_ws(' ', component, nullif(band, 'F0')) as component,
    -coalesce(sum(quantity) filter (where kind = 'reversal'), 0) as old_quantity,
    coalesce(sum(quantity) filter (where kind = 'charge'), 0) as new_quantity,
    -coalesce(sum(amount_eur) filter (where kind = 'reversal'), 0) as old_eur,
    coalesce(sum(amount_eur) filter (where kind = 'charge'), 0) as new_eur,
    sum(amount_eur) as difference_eur
from run_lines
where invoice_id = getvariable('invoice_id') and cause is not null
group by supply_month, run_lines.component, band
having sum(amount_eur) != 0 or sum(quantity) != 0
order by supply_month, min(position), component
