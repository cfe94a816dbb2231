-- The clause that holds for each span and component, with its agreed price and its quantity.
-- An amount in EUR is due as a month of the contract starts (the first, unless it names others) or when the supply
-- ends; that one goes by the day after, so a customer who has completed a year leaves on the next year's terms.
-- needs: offer_clauses
-- columns: span_id integer, position integer, section varchar, component varchar, description varchar, source varchar
-- columns: vat_rate decimal(5, 2), term_months integer, for_option varchar, renews boolean, price_e10 bigint
-- columns: price_denominator hugeint
with tested as (
    select
        spans.span_id,
        spans.terms,
        spans.first_day,
        spans.final_day,
        spans.loss_e6,
        offer_clauses.*,
        case offer_clauses.due
            when 'exit' then if(spans.final_day = spans.supply_end, spans.final_day + 1, null)
            when 'month_start'
                then add_months(spans.activated_on, contract_month(spans.activated_on, spans.final_day) - 1)
            else spans.first_day
        end as tested_on
    from spans
    inner join offer_clauses on spans.offer = offer_clauses.offer
    inner join span_usage on spans.span_id = span_usage.span_id
    where
        tested_on >= spans.first_day
        and coalesce(offer_clauses.for_curve = span_usage.has_curve, true)
        and (
            offer_clauses.due is distinct from 'month_start'
            or tested_on <= spans.final_day and (
                tested_on = spans.activated_on
                or coalesce(offer_clauses.limits.month_edges, offer_clauses.limits.calendar_months) is not null
            )
        )
        and limits_hold(
            offer_clauses.limits, tested_on, spans.activated_on, spans.options, spans.payment, spans.paperless,
            spans."use", spans.power_kw, spans.annual_kwh
        )
    qualify
        offer_clauses.precedence
        = max(offer_clauses.precedence) over (partition by spans.span_id, offer_clauses.component)
),

with_energy as (
    select
        tested.*,
        span_measures.* exclude (span_id, offer),
        offers.whole_units,
        case
            when tested.band is null then span_measures.total_wh
            else rounded_wh(
                of_band(tested.band, span_usage.metered_wh, span_usage.f1_wh, span_usage.f2_wh, span_usage.peak_wh),
                offers.whole_kwh
            )
        end as band_wh,
        case
            when tested.tier is null then band_wh
            else in_tier(
                band_wh, tested.tier, tested.terms, span_measures.months_numerator, span_measures.months_denominator
            )
        end as energy_wh
    from tested
    inner join span_measures on tested.span_id = span_measures.span_id
    inner join span_usage on tested.span_id = span_usage.span_id
    inner join offers on tested.offer = offers.offer
)

select
    span_id,
    position,
    section,
    component,
    description,
    source,
    vat_rate,
    after_vat,
    band,
    bases,
    term_months,
    renews,
    limits.option as for_option,
    unit as listed_unit,
    vat_included,
    energy_wh,
    quantity_unit_of(unit) as quantity_unit,
    if(due is null, first_day, least(tested_on, final_day)) as period_from,
    if(due is null, final_day, least(tested_on, final_day)) as period_to,
    case quantity_unit when 'kWh' then estimated when 'kW-month' then power_estimated else false end as estimated,
    as_price(agreed_eur(price, terms)) as price_e10,
    net_price_denominator(unit, if(vat_included, vat_rate, null)) as price_denominator,
    case
        when unit = 'EUR/kWh' then kilo_quantity(energy_wh)
        when unit = 'EUR/kWh_with_losses' and band is null and tier is null then with_losses_mwh
        when unit = 'EUR/kWh_with_losses' then with_losses(energy_wh, loss_e6, whole_units)
        when quantity_unit = 'month' then count_quantity(months_numerator)
        when quantity_unit = 'kW-month' then kilo_quantity(billed_power_w * months_numerator)
        when quantity_unit = 'day' then count_quantity(day_count)
        else count_quantity(1)
    end as quantity_numerator,
    if(quantity_unit in ('month', 'kW-month'), months_denominator, 1) as quantity_denominator
from with_energy
where price_e10 != 0
