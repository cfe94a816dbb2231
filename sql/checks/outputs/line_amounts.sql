-- EUR between a line's amount and its quantity times its price. DOUBLE only sifts out plain rounding.
select
    concat_ws(' ', pod, strftime(supply_month, '%Y-%m'), component, band) as subject,
    amount_eur - quantity::decimal(28, 6) * unit_price_eur as measure
from run_lines
where abs(amount_eur::double - quantity::double * unit_price_eur::double) > 0.0075
