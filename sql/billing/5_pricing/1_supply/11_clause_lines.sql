-- The lines of the clauses that are a price on a quantity.
-- needs: offer_clauses
-- columns: span_id integer
select
    span_id,
    estimated,
    position,
    section,
    component,
    description,
    source,
    vat_rate,
    period_from,
    period_to,
    quantity_unit as unit,
    quota_of(quantity_unit) as quota,
    listed_unit = 'EUR/kWh_with_losses' as has_losses,
    from_millionths(divide(quantity_numerator, quantity_denominator)) as quantity,
    from_e10(divide(net_price_numerator(price_e10), price_denominator)) as unit_price_eur,
    to_eur(divide(
        quantity_numerator * net_price_numerator(price_e10),
        quantity_denominator * price_denominator * quantity_price_a_cent()
    )) as amount_eur
from span_clauses
where bases is null and term_months is null and quantity_numerator > 0
