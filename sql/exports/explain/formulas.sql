-- How each recurring line's quantity and unit price came about, in words and numbers.
with energy as (
    select
        band_values.first_day as period_from,
        band_values.band,
        plain(from_millionths(1000000 + band_values.loss_e6)) as with_losses,
        concat(
            if(
                band_values.index_factor_e4 = 10000,
                '',
                plain(from_millionths(band_values.index_factor_e4 * 100)) || ' x '
            ),
            plain(from_e10(divide(band_values.index_cost, band_values.energy_wh))),
            case band_values.index_kind
                when 'monthly' then ' (the month''s mean PUN)'
                when 'hourly' then ' (hourly PUN weighted by consumption)'
                else ' (quarter-hour PUN weighted by consumption)'
            end
        ) as index_term,
        concat_ws(
            ' + ',
            if(band_values.index_kind = 'none', null, index_term),
            nullif(plain(from_e10(band_values.before_losses_e7)), '0')
        ) as lossy_terms,
        concat_ws(
            ' + ',
            '[' || nullif(lossy_terms, '') || '] x ' || with_losses,
            nullif(plain(from_e10(band_values.after_losses_e7)), '0')
        ) as price,
        plain(to_kwh(band_values.energy_wh)) as kwh,
        plain(from_millionths(band_values.losses_mwh)) as lost_kwh,
        band_values.losses
    from band_values
),

charges_owed as (
    select
        spans.first_day as period_from,
        charge_card.component,
        if(
            spans.months_denominator = 365,
            spans.day_count || ' days x 12 / 365',
            spans.day_count || ' of ' || spans.month_days || ' days'
        ) as months,
        plain(to_kwh(span_measures.total_wh)) || ' kWh metered' as metered,
        case
            when charge_card.measure = 'month' then months
            when
                charge_card.measure = 'kW-month'
                then
                    plain(to_kwh(span_measures.billed_power_w))
                    || ' kW of '
                    || spans.power_basis
                    || ' power x '
                    || months
            when charge_card.measure = 'kWh' then metered
            when charge_card.measure = 'day' then 'the supplied days'
            when
                charge_card.measure = 'kWh+losses'
                then metered || ' + ' || plain(from_millionths(span_usage.losses_mwh)) || ' of losses'
            when charge_card.measure like 'capacity_peak%' then 'the energy in Terna''s peak hours'
            when charge_card.measure like 'capacity_offpeak%' then 'the energy outside Terna''s peak hours'
            when charge_card.measure = 'excise_exempt' then 'the residents'' allowance, less what is taken back'
            when
                charge_card.measure = 'excise_clawback'
                then 'the allowance lost, one kWh for each above the month''s threshold'
            when charge_card.measure = 'excise_household' then 'the month''s kWh beyond any allowance'
            when charge_card.section = 'excise' then 'the part of the month''s consumption in this tier'
            when charge_card.measure = 'reactive_injected' then 'all that was injected in F3'
            else concat(
                plain(to_kwh(span_reactive.f1_varh)), ' kvarh in F1 and ', plain(to_kwh(span_reactive.f2_varh)),
                ' in F2, each less its free share of ',
                plain(to_kwh(span_usage.f1_wh)),
                ' and ',
                plain(to_kwh(span_usage.f2_wh)),
                ' kWh'
            )
        end
        || if(charge_card.measure like 'capacity%+losses', ', with losses', '')
        || ' at ' || charge_card.listed_price || if(charge_card.listed_price like '%/year%', ' / 12', '') as formula
    from span_charges
    inner join charge_card on span_charges.card_id = charge_card.card_id
    inner join spans on span_charges.span_id = spans.span_id
    inner join span_measures on spans.span_id = span_measures.span_id
    inner join span_usage on spans.span_id = span_usage.span_id
    left join span_reactive on spans.span_id = span_reactive.span_id
)

select
    period_from,
    'energy' as component,
    band,
    concat(
        kwh,
        ' kWh metered',
        if(losses = 'in_quantity', ' + ' || lost_kwh || ' of losses', ''),
        ' at ',
        price,
        ' EUR/kWh',
        if(losses = 'in_price', '', ', shown net of losses (/ ' || with_losses || ')')
    ) as formula
from energy
union all
select
    period_from,
    'energy_losses',
    band,
    concat('the losses on ', kwh, ' kWh, at the price of the energy')
from energy
union all
select
    period_from,
    component,
    null,
    formula
from charges_owed
