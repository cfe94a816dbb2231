-- A row for each day, with a price column for each hour, to meet the curves' hourly columns without a join by hour.
-- The zeros never reach a bill: a month with an hour missing holds the points that need its prices.
with by_hour as (
    select
        day,
        list(price_e7 order by hour) as prices_e7,
        list(hour::bigint order by hour) filter (where is_capacity_peak) as capacity_peak_hours,
        most_wh_in_64_bits(max(abs(price_e7))) as max_wh_in_64_bits
    from hours
    group by day
),

by_quarter as (
    select
        day,
        list(price_e7 order by period) as quarter_prices_e7
    from current_prices
    where minutes = 15
    group by day
    having count(*) = 4 * hours_in_day(day)
)

select
    day,
    coalesce(prices_e7[1], 0) as p1,
    coalesce(prices_e7[2], 0) as p2,
    coalesce(prices_e7[3], 0) as p3,
    coalesce(prices_e7[4], 0) as p4,
    coalesce(prices_e7[5], 0) as p5,
    coalesce(prices_e7[6], 0) as p6,
    coalesce(prices_e7[7], 0) as p7,
    coalesce(prices_e7[8], 0) as p8,
    coalesce(prices_e7[9], 0) as p9,
    coalesce(prices_e7[10], 0) as p10,
    coalesce(prices_e7[11], 0) as p11,
    coalesce(prices_e7[12], 0) as p12,
    coalesce(prices_e7[13], 0) as p13,
    coalesce(prices_e7[14], 0) as p14,
    coalesce(prices_e7[15], 0) as p15,
    coalesce(prices_e7[16], 0) as p16,
    coalesce(prices_e7[17], 0) as p17,
    coalesce(prices_e7[18], 0) as p18,
    coalesce(prices_e7[19], 0) as p19,
    coalesce(prices_e7[20], 0) as p20,
    coalesce(prices_e7[21], 0) as p21,
    coalesce(prices_e7[22], 0) as p22,
    coalesce(prices_e7[23], 0) as p23,
    coalesce(prices_e7[24], 0) as p24,
    coalesce(prices_e7[25], 0) as p25,
    capacity_peak_hours,
    max_wh_in_64_bits,
    quarter_prices_e7
from by_hour
left join by_quarter using (day)
