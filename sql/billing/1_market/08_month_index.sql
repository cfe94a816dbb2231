-- The monthly index by band, rounded to 0.01 EUR/MWh as GME publishes it. A month with an hour missing has none.
with banded as (
    select
        hours.month,
        hours.price_e7,
        unnest([
            'F0',
            hours.band,
            case when hours.is_peak then 'peak' else 'offpeak' end,
            case when hours.band != 'F1' then 'F23_hours' end
        ]) as index_band
    from hours
    inner join market_months on hours.month = market_months.month
    where market_months.unpriced_hours = 0
),

means as (
    select
        month,
        index_band as band,
        count(*) as hour_count,
        mean_price(sum(price_e7), count(*), 5) as price_e7
    from banded
    where index_band is not null
    group by month, index_band
),

weighted as (
    select
        means.month,
        'F23' as band,
        sum(means.hour_count)::bigint as hour_count,
        mean_price(sum(means.price_e7::hugeint * as_ratio(
            case when means.band = 'F2' then month_rules.f23_weight_of_f2 else 1 - month_rules.f23_weight_of_f2 end
        )), as_ratio(1), 5) as price_e7
    from means
    inner join month_rules on means.month = month_rules.month
    where means.band in ('F2', 'F3')
    group by means.month
)

select
    month,
    band,
    hour_count,
    to_eur_mwh(price_e7)::decimal(18, 2) as pun_eur_mwh,
    price_e7
from (
    from means
    union all
    from weighted
) as all_bands
