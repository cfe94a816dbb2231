-- A checksum of each input that many points share, by month. One that differs from the last issued
-- run's sends those points back to pricing. An empty key means every point.
with facts as (
    select
        month,
        'prices' as cause,
        '' as key,
        concat_ws('|', day, hour, price_e7) as fact
    from hours
    union all
    select
        month_of(day),
        'prices',
        '',
        concat_ws('|', day, quarter_prices_e7)
    from priced_days
    union all
    select
        month,
        'peak_hours',
        '',
        concat_ws('|', day, hour)
    from hours
    where is_capacity_peak
    union all
    select
        month,
        'peak_hours',
        '',
        has_peak_hours::varchar
    from market_months
    union all
    select
        month,
        'profile',
        profile_area,
        concat_ws('|', day, hour, weight)
    from profile_hours
    where profile_area != ''
    union all
    select
        month,
        'profile',
        '',
        (month < getvariable('flat_profile_from'))::varchar
    from run_months
    union all
    select
        month,
        'tariffs',
        '',
        concat_ws('|', tariff_class, rate, value, unit)
    from rate_card
    union all
    select
        month,
        'tariffs',
        '',
        month_rules::varchar
    from month_rules
    union all
    select
        month_of(day),
        'tariffs',
        '',
        day::varchar
    from holidays
    where month_of(day) in (select run_months.month from run_months)
    union all
    select
        run_months.month,
        'offer',
        terms.offer,
        terms.fact
    from run_months
    cross join (
        select
            offer,
            offers::varchar as fact
        from offers
        union all
        select
            offer,
            offer_phases::varchar
        from offer_phases
        union all
        select
            offer,
            offer_prices::varchar
        from offer_prices
        union all
        select
            offer,
            offer_charges::varchar
        from offer_charges
        union all
        select
            offer,
            items::varchar
        from items
    ) as terms
)

select
    month,
    cause,
    key,
    md5(string_agg(fact, ';' order by fact)) as fingerprint
from facts
group by month, cause, key
