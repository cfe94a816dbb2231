-- materialized: view
-- Under a quarter-hour index: what the quarters cost above their hour's price. An hour known only
-- as a whole is taken as level, and so adds nothing.
-- needs: curve_months
-- needs: segments where index_kind = 'quarter_hourly'
with quarter_segments as (
    select * from segments
    where index_kind = 'quarter_hourly'
),

metered_hours as (
    select
        quarter_segments.segment_id,
        curve_hours.day,
        unnest(generate_series(1, 25)) as hour,
        unnest(curve_hours.hourly_wh) as hour_wh,
        unnest(
            list_transform(generate_series(1, 25), lambda n: list_slice(curve_hours.quarters_wh, n * 4 - 3, n * 4))
        ) as quarters_wh,
        unnest(
            list_transform(
                generate_series(1, 25), lambda n: list_slice(priced_days.quarter_prices_e7, n * 4 - 3, n * 4)
            )
        ) as prices_e7
    from curve_hours
    inner join quarter_segments on curve_hours.pod = quarter_segments.pod and curve_hours.month = quarter_segments.month
    inner join priced_days on curve_hours.day = priced_days.day
    where curve_hours.day between quarter_segments.first_day and quarter_segments.final_day
)

select
    metered_hours.segment_id,
    hours.day,
    hours.hour,
    hours.band,
    hours.is_peak,
    metered_hours.quarters_wh[1]::hugeint * (metered_hours.prices_e7[1] - hours.price_e7)
    + metered_hours.quarters_wh[2]::hugeint * (metered_hours.prices_e7[2] - hours.price_e7)
    + metered_hours.quarters_wh[3]::hugeint * (metered_hours.prices_e7[3] - hours.price_e7)
    + metered_hours.quarters_wh[4]::hugeint * (metered_hours.prices_e7[4] - hours.price_e7) as extra_cost
from metered_hours
inner join hours on metered_hours.day = hours.day and metered_hours.hour = hours.hour
where list_sum(metered_hours.quarters_wh) = metered_hours.hour_wh and extra_cost is not null
