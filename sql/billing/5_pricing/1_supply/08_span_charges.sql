-- A row for each charge that a span owes, but for energy. NULL cents mean that its rate is missing.
with measured as (
    select
        span_measures.span_id,
        charge_card.card_id,
        charge_card.cents_numerator,
        charge_card.cents_denominator,
        case charge_card.measure
            when 'kWh' then span_measures.total_wh * 1000
            when 'month' then span_measures.months_numerator::bigint * 1000000
            when 'kW-month' then span_measures.billed_power_w * span_measures.months_numerator * 1000
            when 'kWh+losses' then span_measures.with_losses_mwh
            when 'excise_household' then span_measures.household_wh * 1000
            when 'excise_exempt' then span_measures.exempt_wh * 1000
            when 'excise_clawback' then span_measures.clawback_wh * 1000
            when 'excise_first_tier' then span_measures.first_tier_wh * 1000
            when 'excise_second_tier' then span_measures.second_tier_wh * 1000
            when 'excise_flat' then span_measures.flat_months_e6
            when 'capacity_peak' then span_measures.capacity_peak_wh * 1000
            when 'capacity_peak+losses' then span_measures.capacity_peak_with_losses_mwh
            when 'capacity_offpeak' then (span_measures.total_wh - span_measures.capacity_peak_wh) * 1000
            when
                'capacity_offpeak+losses'
                then span_measures.with_losses_mwh - span_measures.capacity_peak_with_losses_mwh
            when 'reactive_drawn' then span_measures.drawn_e6
            when 'reactive_first_step' then span_measures.drawn_e6 - span_measures.second_step_e6
            when 'reactive_second_step' then span_measures.second_step_e6
            when 'reactive_injected' then span_measures.injected_e6
            when 'day'
                then
                    if(charge_card.min_people is null, span_measures.day_count, span_measures.bonus_day_count)::bigint
                    * 1000000
            else error('the catalogue names an unknown measure: ' || charge_card.measure)
        end as quantity_numerator,
        if(charge_card.measure in ('month', 'kW-month'), span_measures.months_denominator, 1) as quantity_denominator,
        charge_card.estimated or case
            when charge_card.quota = 'fixed' then false
            when charge_card.quota = 'power' then span_measures.power_estimated
            when charge_card.section = 'excise' then span_measures.excise_estimated
            else span_measures.estimated or span_measures.lacks_pra and starts_with(charge_card.measure, 'capacity')
        end as estimated
    from span_measures
    inner join charge_card
        on
            span_measures.month = charge_card.month
            and span_measures.offer = charge_card.offer
            and span_measures.tariff_class = charge_card.tariff_class
    where charge_card.term_months is null and charge_applies(
        charge_card.for_option, charge_card.for_payment, charge_card.for_paperless, charge_card.for_curve,
        span_measures.options, span_measures.payment, span_measures.paperless, span_measures.has_curve
    )
    and coalesce(charge_card.for_last_resort = span_measures.last_resort, true)
    and (
        charge_card.min_people is null
        or span_measures.social_bonus between charge_card.min_people and charge_card.max_people
    )
)

select
    span_id,
    card_id,
    estimated,
    (quantity_numerator * 2 + quantity_denominator) // (quantity_denominator * 2) as quantity_e6,
    times_ratio(quantity_numerator, cents_numerator, cents_denominator * quantity_denominator) as amount_cents
from measured
where quantity_numerator > 0
