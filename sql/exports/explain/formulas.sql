-- How each recurring line's quantity and unit price came about, in words and numbers.
with energy_terms as (
    select
        period_from,
        component,
        band,
        unnest(formula)
    from energy_lines
),

energy as (
    select
        *,
        plain(from_millionths(one_plus(loss_e6))) as with_losses,
        concat(
            nullif(plain(from_factor(index_factor_e4)), '1') || ' x ',
            plain(from_e10(divide(index_cost, energy_wh))),
            ' (',
            case
                when index_cost < market_cost then 'the cap, in place of '
                when index_cost > market_cost then 'the floor, in place of '
            end || plain(from_e10(divide(market_cost, energy_wh))) || ', ',
            case
                when index_kind = 'hourly' then 'hourly PUN weighted by consumption'
                when index_kind = 'quarter_hourly' then 'quarter-hour PUN weighted by consumption'
                when index_from = index_to and index_from = month_of(period_from) then 'the month''s mean PUN'
                else concat('the mean PUN from ', index_from, ' to ', last_day(index_to))
            end,
            ')'
        ) as index_term,
        concat_ws(
            ' + ', if(index_kind = 'none', null, index_term), nullif(plain(from_e10(before_losses_e7)), '0')
        ) as lossy_terms,
        concat_ws(
            ' + ',
            '[' || nullif(lossy_terms, '') || '] x ' || with_losses,
            nullif(plain(from_e10(after_losses_e7)), '0')
        ) as price,
        plain(to_kwh(billed_wh)) as kwh
    from energy_terms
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
    component,
    band,
    case
        when is_losses then concat('the losses on ', kwh, ' kWh, at the price of the energy')
        else concat(
            kwh,
            ' kWh metered',
            if(billed_wh = energy_wh, '', ' (rounded from ' || plain(to_kwh(energy_wh)) || ')'),
            if(losses = 'in_quantity', ' + ' || plain(from_millionths(lost_mwh)) || ' of losses', ''),
            ' at ',
            coalesce(nullif(price, ''), '0'),
            ' EUR/kWh',
            if(losses = 'in_price', '', ', shown net of losses (/ ' || with_losses || ')')
        )
    end as formula
from energy
union all
select
    period_from,
    component,
    null,
    formula
from charges_owed
union all
select
    span_clauses.period_from,
    span_clauses.component,
    null,
    concat(
        case span_clauses.quantity_unit
            when 'kWh'
                then concat(
                    plain(to_kwh(span_clauses.energy_wh)), ' of the ', plain(to_kwh(span_usage.total_wh)),
                    ' kWh metered',
                    if(span_clauses.listed_unit like '%losses', ', with their losses,', '')
                )
            when 'EUR'
                then concat(
                    'the lines of ', array_to_string(span_clauses.bases, ', '), ' in ' || span_clauses.band,
                    if(span_clauses.after_vat, ' with their VAT', '')
                )
            when 'item' then 'due on ' || span_clauses.period_from
            else spans.day_count || ' of ' || spans.month_days || ' days'
        end,
        ' at ',
        as_listed(span_clauses.price_e10, span_clauses.listed_unit, span_clauses.vat_included)
    )
from span_clauses
inner join spans on span_clauses.span_id = spans.span_id
inner join span_usage on span_clauses.span_id = span_usage.span_id
where span_clauses.term_months is null
