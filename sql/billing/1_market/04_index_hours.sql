-- A row for each hour of the run's months, and of those from which an offer takes its index.
with ordinals as (
    select
        calendar_days.*,
        unnest(generate_series(1, calendar_days.day_hours))::tinyint as hour
    from calendar_days
    where calendar_days.month in (select unnest(getvariable('index_months')::date[]))
),

instants as (
    select
        *,
        timezone('Europe/Rome', day::timestamp) + to_hours(hour - 1) as starts_at,
        extract(hour from timezone('Europe/Rome', starts_at)) as clock_hour
    from ordinals
),

-- One file replaces the years that it covers.
capacity_peak_hours as (
    select distinct
        day,
        hour
    from lake_peak_hours
    qualify source_id = max(source_id) over (partition by year(day))
)

select
    instants.month,
    instants.day,
    instants.hour,
    instants.starts_at,
    instants.clock_hour,
    case
        when instants.is_working_day and instants.clock_hour between 8 and 18 then 'F1'
        when
            (instants.is_working_day or instants.is_working_saturday) and instants.clock_hour between 7 and 22
            then 'F2'
        else 'F3'
    end as band,
    instants.is_weekday and instants.clock_hour between 8 and 19 as is_peak,
    capacity_peak_hours.day is not null as is_capacity_peak,
    current_prices.price_e7,
    current_prices.source_id as price_source_id
from instants
left join capacity_peak_hours on instants.day = capacity_peak_hours.day and instants.hour = capacity_peak_hours.hour
left join current_prices
    on instants.day = current_prices.day and instants.hour = current_prices.period and current_prices.minutes = 60
