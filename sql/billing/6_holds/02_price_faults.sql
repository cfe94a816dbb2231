-- Energy that its offer cannot price: no phase holds, a single register has no price, or earlier prices are missing.
-- needs: offers where may_lack_a_price
-- columns: pm_id integer, reason varchar, detail varchar
with covered as (
    select
        span_id,
        sum(days_from_to(first_day, final_day)) as day_count
    from segments
    group by span_id
)

select
    spans.pm_id,
    'no_energy_price' as reason,
    'no phase of ' || spans.offer || ' holds on some days of the month' as detail
from spans
semi join offers on spans.offer = offers.offer
left join covered on spans.span_id = covered.span_id
where covered.day_count is distinct from days_from_to(spans.first_day, spans.final_day)
union all
select
    segment_usage.pm_id,
    'no_energy_price',
    segment_usage.offer || ' has no price for a single register'
from segment_usage
anti join energy_card using (month, offer, phase, formulation)
where segment_usage.formulation = 'mono'
union all
select
    spans.pm_id,
    'missing_prices',
    concat('its index needs every hour from ', band_values.index_from, ' to ', last_day(band_values.index_to))
from band_values
inner join spans on band_values.span_id = spans.span_id
where band_values.market_cost is null and band_values.index_from < spans.month
