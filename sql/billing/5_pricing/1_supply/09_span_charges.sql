-- A row for each charge that a span owes, but for energy. NULL cents mean that its rate is missing.
with measured as (
    select
        span_measures.span_id,
        charge_card.card_id,
        charge_card.cents_numerator,
        charge_card.cents_denominator,
        case charge_card.measure
            when 'kWh' then kilo_quantity(span_measures.total_wh)
            when 'month' then count_quantity(span_measures.months_numerator)
            when 'kW-month' then kilo_quantity(span_measures.billed_power_w * span_measures.months_numerator)
            when 'kWh+losses' then span_measures.with_losses_mwh
            when 'excise_household' then kilo_quantity(span_measures.household_wh)
            when 'excise_exempt' then kilo_quantity(span_measures.exempt_wh)
            when 'excise_clawback' then kilo_quantity(span_measures.clawback_wh)
            when 'excise_first_tier' then kilo_quantity(span_measures.first_tier_wh)
            when 'excise_second_tier' then kilo_quantity(span_measures.second_tier_wh)
            when 'excise_flat' then span_measures.flat_months_e6
            when 'capacity_peak' then kilo_quantity(span_measures.capacity_peak_wh)
            when 'capacity_peak+losses' then span_measures.capacity_peak_with_losses_mwh
            when 'capacity_offpeak' then kilo_quantity(span_measures.total_wh - span_measures.capacity_peak_wh)
            when
                'capacity_offpeak+losses'
                then span_measures.with_losses_mwh - span_measures.capacity_peak_with_losses_mwh
            when 'reactive_drawn' then span_measures.drawn_e6
            when 'reactive_first_step' then span_measures.drawn_e6 - span_measures.second_step_e6
            when 'reactive_second_step' then span_measures.second_step_e6
            when 'reactive_injected' then span_measures.injected_e6
            when 'day'
                then count_quantity(if(charge_card.min_people is null, day_count, social_bonus_days))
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
