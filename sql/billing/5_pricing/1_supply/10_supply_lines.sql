-- materialized: view
-- Every recurring line that the spans owe.
with charges_owed as (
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
        charge_card.min_people is not null as is_bonus,
        charge_card.quantity_unit as unit,
        from_millionths(span_charges.quantity_e6) as quantity,
        to_eur(span_charges.amount_cents) as amount_eur
    from span_charges
    inner join charge_card on span_charges.card_id = charge_card.card_id
),

all_lines as (
    from charges_owed
    union all by name
    select
        * exclude (segment_id),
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
)

select
    spans.pm_id,
    spans.customer_id,
    spans.offer,
    spans.vat_nature,
    spans.intent_protocol,
    spans.intent_date,
    'supply' as item_key,
    all_lines.* exclude (span_id, is_bonus) replace (
        coalesce(all_lines.vat_rate, spans.vat_rate) as vat_rate,
        coalesce(all_lines.period_from, case
            when all_lines.section = 'excise' then excise_bases.first_day
            when all_lines.is_bonus then greatest(spans.first_day, spans.social_bonus_from)
            else spans.first_day
        end) as period_from,
        coalesce(all_lines.period_to, least(spans.final_day, case when all_lines.is_bonus then spans.social_bonus_to end))
            as period_to
    )
from all_lines
inner join spans on all_lines.span_id = spans.span_id
left join excise_bases on spans.span_id = excise_bases.span_id
