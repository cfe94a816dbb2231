-- How many of a line's figures are missing.
select
    concat_ws(' ', pod, strftime(supply_month, '%Y-%m'), component, band) as subject,
    4 - list_count([quantity::double, unit_price_eur::double, amount_eur::double, vat_rate::double]) as measure
from run_lines
where quantity is null or unit_price_eur is null or amount_eur is null or vat_rate is null
