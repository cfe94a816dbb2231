-- The intervals beyond their point's power, or far above its earlier ones and its declared use. Until a release says
-- that a leap is true, it is no history: it feeds no estimate, and the intervals after it are judged as it was.
-- If earlier readings bear out its start, its end is the doubted one, and so is every later reading of that meter.
-- needs: reading_intervals join judged_points using (pod) where may_leap(reading_intervals, available_w)
-- columns: pod varchar, to_position integer, from_day date, to_day date, total_wh bigint, starts_at_zero boolean
-- columns: usual_month_wh bigint, is_believed boolean, exceeds_power boolean, outlasts_drop boolean
-- columns: is_measured boolean, rests_on_day date
with priced as (
    select
        pod,
        min(month) as first_month
    from reading_reach
    group by pod
),

drops as (
    select
        pod,
        list(struct_pack(position, day, total_wh)) as readings
    from judged_readings
    where verdict = 'dropped'
    group by pod
),

paced as (
    select
        reading_intervals.*,
        list_filter(
            drops.readings,
            lambda dropped: dropped['position'] > reading_intervals.from_position
            and dropped['position'] < reading_intervals.to_position
            and dropped['total_wh'] <= reading_intervals.to_wh
        )[1].day - reading_intervals.from_day as days_to_drop,
        priced.first_month,
        judged_points.declared_month_wh,
        reading_intervals.to_day - reading_intervals.from_day as day_count,
        if(reading_intervals.is_measured, reading_intervals.total_wh * 30 // day_count, null) as month_wh,
        reading_intervals.is_measured
        and is_beyond_power(reading_intervals.total_wh, judged_points.available_w, day_count) as exceeds_power
    from reading_intervals
    inner join priced on reading_intervals.pod = priced.pod
    inner join judged_points on reading_intervals.pod = judged_points.pod
    left join drops on reading_intervals.pod = drops.pod
    where
        reading_intervals.total_wh != 0
        or not (reading_intervals.starts_at_zero or reading_intervals.from_position = 0)
),

compared as (
    select
        *,
        greatest(
            declared_month_wh,
            max(month_wh) over (sequence range between interval 2 year preceding and interval 1 day preceding),
            if(starts_at_zero, max(month_wh) over (sequence rows between 1 following and 12 following), null)
        ) as usual_month_wh,
        coalesce(lag(meter) over sequence = meter, false) and not starts_at_zero and not is_format_1()
            as starts_confirmed,
        -- Dropping a reading that the next one bears out only spreads the leap over more days.
        days_to_drop is not null and is_far_above(total_wh, usual_month_wh, days_to_drop)
        and total_wh * 30 > 3 * usual_month_wh * day_count as outlasts_drop,
        -- Distributors send zeros as placeholders, so theirs is doubted even with nothing to compare it with.
        exceeds_power or outlasts_drop or is_far_above(total_wh, usual_month_wh, day_count)
        or starts_at_zero and starts_in_flow and (usual_month_wh is null or is_format_1()) as is_leap
    from paced
    window sequence as (partition by pod order by to_day)
),

believed as (
    select
        *,
        is_leap and exists (
            select 1 from standing_releases
            where
                standing_releases.pod = compared.pod
                and standing_releases.supply_month between month_of(compared.from_day + 1) and compared.to_day
                and standing_releases.reason in (
                    'far_above_usual', 'above_power', if(compared.starts_at_zero, 'zero_reading', '')
                )
        ) as is_believed
    from compared
),

-- A held month is priced in every run, so a leap before the first priced month is holding nothing.
followed as (
    select
        *,
        is_leap and not is_believed and to_day >= first_month as is_holding,
        last_value(if(is_holding, usual_month_wh, null) ignore nulls) over (partition by pod order by to_day)
            as usual_before_leap_wh,
        min(if(is_holding and is_measured and starts_confirmed, to_day, null))
            over (partition by pod, meter order by to_day rows between unbounded preceding and 1 preceding)
            as rests_on_day
    from believed
)

select
    pod,
    to_position,
    from_day,
    to_day,
    total_wh,
    starts_at_zero,
    coalesce(usual_before_leap_wh, usual_month_wh) as usual_month_wh,
    is_believed,
    exceeds_power,
    outlasts_drop,
    is_measured,
    rests_on_day
from followed
where is_leap or rests_on_day is not null or is_far_above(total_wh, usual_before_leap_wh, day_count)
