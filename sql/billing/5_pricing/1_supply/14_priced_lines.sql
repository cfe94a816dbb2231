-- materialized: view
-- The lines that are a price on a quantity. NULL in `vat_rate` stands for the contract's.
select
    span_charges.span_id,
    span_charges.estimated,
    charge_card.position,
    charge_card.section,
    charge_card.component,
    charge_card.description,
    charge_card.quota,
    charge_card.unit_price_eur,
    charge_card.vat_rate,
    charge_card.source,
    charge_card.provisional,
    ends_with(charge_card.measure, '+losses') as has_losses,
    charge_card.min_people is not null as is_social_bonus,
    charge_card.quantity_unit as unit,
    from_millionths(span_charges.quantity_e6) as quantity,
    to_eur(span_charges.amount_cents) as amount_eur
from span_charges
inner join charge_card on span_charges.card_id = charge_card.card_id
union all by name
select
    * exclude (segment_id, formula),
    'sales' as section,
    'energy' as quota,
    'kWh' as unit
from energy_lines
union all by name
select
    *,
    'fixed' as quota,
    'month' as unit,
    false as estimated
from term_lines
union all by name
from exemption_lines
union all by name
from clause_lines
