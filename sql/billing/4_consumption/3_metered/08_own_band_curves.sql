-- What the curves say of each of an offer's own bands, by the standard bands that it cuts across.
-- needs: own_band_hours
-- needs: curve_months
-- columns: segment_id integer, own_band varchar, band varchar, is_peak boolean, energy_wh bigint, cost hugeint
with own_segments as (
    select * from segments
    where offer in (select own_band_hours.offer from own_band_hours)
),

metered_hours as (
    select
        own_segments.segment_id,
        own_segments.offer,
        curve_hours.day,
        unnest(generate_series(1, 25)) as hour,
        unnest(curve_hours.hourly_wh) as energy_wh
    from curve_hours
    inner join own_segments on curve_hours.pod = own_segments.pod and curve_hours.month = own_segments.month
    where curve_hours.day between own_segments.first_day and own_segments.final_day
)

select
    metered_hours.segment_id,
    own_band_hours.own_band,
    own_band_hours.band,
    own_band_hours.is_peak,
    sum(metered_hours.energy_wh)::bigint as energy_wh,
    sum(cost_of(metered_hours.energy_wh, own_band_hours.price_e7)) as cost
from metered_hours
inner join own_band_hours using (offer, day, hour)
group by all
