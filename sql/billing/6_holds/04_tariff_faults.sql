-- The prices and rates that a point needs and the home lacks.
with missing_rates as (
    select
        spans.pm_id,
        spans.month,
        spans.tariff_class,
        charge_card.rate
    from span_charges
    inner join charge_card on span_charges.card_id = charge_card.card_id
    inner join spans on span_charges.span_id = spans.span_id
    where span_charges.amount_cents is null and charge_card.rate is not null
    union
    select
        pm_id,
        month,
        tariff_class,
        'loss_factor'
    from spans
    where loss_e6 is null and tariff_class is not null
    union
    select
        pm_id,
        month,
        tariff_class,
        'vat'
    from spans
    where vat_rate is null and tariff_class is not null
)

select
    pm_id,
    'missing_rate' as reason,
    'no value in '
    || strftime(month, '%Y-%m')
    || ' for '
    || tariff_class
    || ' of '
    || string_agg(rate, ', ' order by rate)
    -- A run of format 1 is replayed with its own words.
    || case
        when getvariable('format_version') = 1 then ''
        when getvariable('provisional_rates_months') > 0
            then '; add the value: there is no earlier one within provisional_rates_months'
        else '; add the value, or bill on the last one, if there is one, with provisional_rates_months'
    end as detail
from missing_rates
group by pm_id, month, tariff_class
union all
select
    segments.pm_id,
    'missing_prices',
    market_months.unpriced_hours || ' hours have no price, the first on ' || market_months.first_unpriced_day
from segments
inner join market_months on segments.month = market_months.month
inner join spans on segments.span_id = spans.span_id
where
    segments.index_kind != 'none'
    and market_months.unpriced_hours > 0
    -- A closing bill needs no price of a later day. A monthly index is then the mean so far, if its band has one.
    and (
        market_months.first_unpriced_day <= spans.supply_end
        or getvariable('format_version') = 1
        or segments.segment_id in (
            select band_values.segment_id from band_values
            where band_values.market_cost is null
        )
    )
union all
select
    segments.pm_id,
    'missing_prices',
    'quarter-hour prices are missing, first on ' || market_months.first_day_without_quarters
from segments
inner join market_months on segments.month = market_months.month
inner join month_rules on segments.month = month_rules.month
inner join spans on segments.span_id = spans.span_id
where
    segments.index_kind = 'quarter_hourly'
    and month_rules.market_minutes = 15
    and market_months.first_day_without_quarters
    <= if(getvariable('format_version') = 1, far_future(), spans.supply_end)
