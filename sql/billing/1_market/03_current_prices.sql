-- The price that counts for each hour and each quarter-hour, in 1e-7 EUR/MWh (so Wh times price is 1e-13 EUR).
-- The latest source wins, and GME's hourly value beats the mean of the quarters. A source within
-- 0.00001 EUR/MWh of an earlier one repeats it, so the earlier figure stays and nothing is billed again.
with published as (
    select
        day,
        minutes,
        period,
        source_id,
        as_market_price(pun_eur_mwh) as price_e7
    from lake_prices
),

touched as (
    select distinct
        day,
        (period + 3) // 4 as hour,
        source_id
    from published
    where minutes = 15
),

-- The mean of an hour's quarters as it stood after each source that touched the hour.
quarters_by_source as (
    select
        touched.day,
        touched.hour,
        touched.source_id,
        arg_max(published.price_e7, published.source_id) as price_e7
    from touched
    inner join published
        on
            touched.day = published.day
            and touched.hour = (published.period + 3) // 4
            and touched.source_id >= published.source_id
            and published.minutes = 15
    group by touched.day, touched.hour, touched.source_id, published.period
),

versions as (
    select
        day,
        minutes,
        period,
        source_id,
        price_e7,
        true as is_published
    from published
    union all
    select
        day,
        60 as minutes,
        hour as period,
        source_id,
        divide(sum(price_e7), 4)::bigint as price_e7,
        false as is_published
    from quarters_by_source
    group by day, hour, source_id
    having count(*) = 4
),

with_winner as (
    select
        *,
        first_value(price_e7) over (
            partition by day, minutes, period order by is_published desc, source_id desc
        ) as winner_e7
    from versions
)

select
    day,
    minutes,
    period,
    arg_min(price_e7, (source_id, not is_published)) as price_e7,
    min(source_id) as source_id
from with_winner
where is_same_price(price_e7, winner_e7)
group by day, minutes, period
