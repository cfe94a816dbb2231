-- The days of these points whose energy is known without registers: from a curve, else as stated, else because
-- nobody lived there.
-- needs: stretches
with metered as (
    select
        * exclude (hour_bits),
        true as is_curve
    from curve_days
    semi join stretches using (pod)
),

-- A stated estimate gives way to real readings around it, like any other.
stated as (
    select
        consumption_days.* exclude (source_id),
        24 as covered_units,
        false as is_curve
    from consumption_days
    anti join metered
        on consumption_days.pod = metered.pod and consumption_days.day = metered.day and metered.status = 'valid'
    anti join reading_intervals
        on
            consumption_days.pod = reading_intervals.pod
            and consumption_days.day between reading_intervals.from_day + 1 and reading_intervals.to_day
            and consumption_days.quality = 'estimated'
            and reading_intervals.is_measured
            and not is_format_1()
),

known as (
    from metered
    union all by name
    from stated
),

vacant as (
    select
        pod,
        unnest(generate_series(first_day, final_day, interval 1 day))::date as day
    from vacancies
)

from known
union all by name
select
    vacant.pod,
    vacant.day,
    'valid' as status,
    'vacant' as quality,
    24 as covered_units,
    0 as f1_wh,
    0 as f2_wh,
    0 as f3_wh,
    0 as total_wh,
    false as is_curve
from vacant
anti join known on vacant.pod = known.pod and vacant.day = known.day and known.status = 'valid'
