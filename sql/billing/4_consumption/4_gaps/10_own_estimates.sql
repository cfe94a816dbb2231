-- A whole month's energy for each open stretch, should the distributor estimate nothing: the estimate that was
-- issued, else the point's recent daily mean, or the declared figure.
-- needs: open_stretches
with reading_months as (
    select
        pod,
        month_of(day) as month,
        bool_or(quality = 'actual') as has_actual,
        arg_max(is_single_register, position) as is_single_register
    from judged_readings
    semi join open_stretches using (pod)
    where verdict = 'counts'
    group by pod, month_of(day)
),

-- Recent readings run from the third-last month that has an actual one to the second next, as far as there are any.
recent as (
    select
        open_stretches.stretch_id,
        open_stretches.pod,
        list_extract(
            max(reading_months.month, 3) filter (where has_actual and reading_months.month < open_stretches.month), 3
        ) as first_day,
        last_day(list_extract(
            min(reading_months.month, 2) filter (where has_actual and reading_months.month > open_stretches.month), 2
        )) as final_day,
        coalesce(
            arg_max(is_single_register, reading_months.month)
            filter (where reading_months.month <= open_stretches.month),
            arg_min(is_single_register, reading_months.month)
        ) as is_single_register
    from open_stretches
    inner join reading_months on open_stretches.pod = reading_months.pod
    group by open_stretches.stretch_id, open_stretches.pod
),

sent_history as (
    select
        pod,
        max(day) as day,
        max(day) - min(day) as day_count,
        max(active_multiplier) as multiplier,
        (max(total_wh) - min(total_wh)) as advance
    from standing_registers
    semi join open_stretches using (pod)
    where status = 'history' and total_wh > 0
    group by pod
),

-- The finest kind of history that the point has speaks alone.
observed as (
    select
        open_stretches.stretch_id,
        if(known_days.is_curve, 1, 3) as coarseness,
        1 as day_count,
        known_days.f1_wh,
        known_days.f2_wh,
        known_days.f3_wh,
        known_days.total_wh
    from open_stretches
    inner join known_days on open_stretches.pod = known_days.pod
    inner join judged_points on open_stretches.pod = judged_points.pod
    where
        known_days.day between add_months(open_stretches.month, if(known_days.is_curve, -3, -12))
        and last_day(open_stretches.month)
        and known_days.covered_units = 24 and known_days.quality not in ('estimated', 'vacant')
        -- A day that the supply could not have drawn is no history, until a release says that it can.
        and (not is_beyond_power(known_days.total_wh, judged_points.available_w, 1) or open_stretches.pod in (
            select standing_releases.pod from standing_releases
            where standing_releases.reason = 'above_power'
        ))
    union all
    select
        recent.stretch_id,
        -- An advance from the registers that another system billed has that system's error in it.
        if(reading_intervals.from_position = 0, 6, 2),
        reading_intervals.to_day - reading_intervals.from_day
        - coalesce(days_from_to(vacancies.first_day, vacancies.final_day), 0),
        reading_intervals.f1_wh,
        reading_intervals.f2_wh,
        reading_intervals.f3_wh,
        reading_intervals.total_wh
    from recent
    inner join reading_intervals on recent.pod = reading_intervals.pod
    anti join leaps
        on
            reading_intervals.pod = leaps.pod
            and reading_intervals.to_position = leaps.to_position
            and not leaps.is_believed
            and not is_format_1()
    anti join muddled_changes
        on
            reading_intervals.pod = muddled_changes.pod
            and reading_intervals.to_day between muddled_changes.read_on and muddled_changes.to_day
    left join vacancies on reading_intervals.pod = vacancies.pod and reading_intervals.from_day = vacancies.read_on
    where
        coalesce(reading_intervals.from_day >= recent.first_day, true)
        and coalesce(reading_intervals.to_day <= recent.final_day, true)
        and (reading_intervals.from_position > 0 or reading_intervals.total_wh > 0)
        -- A roll-over that is only a guess is no history until it is released.
        and (reading_intervals.guessed_roll_day is null or is_format_1() or exists (
            select 1 from standing_releases
            where
                standing_releases.pod = reading_intervals.pod
                and standing_releases.reading_day = reading_intervals.guessed_roll_day
        ))
    union all
    select
        open_stretches.stretch_id,
        4,
        sent_history.day_count,
        null,
        null,
        null,
        multiply_register(sent_history.advance, multiplier_to_e3(sent_history.multiplier))
    from open_stretches
    inner join sent_history on open_stretches.pod = sent_history.pod
    where sent_history.day_count > 0
    union all
    select
        open_stretches.stretch_id,
        5,
        past_months.day_count,
        past_months.f1_wh,
        past_months.f2_wh,
        past_months.f3_wh,
        past_months.total_wh
    from open_stretches
    inner join past_months on open_stretches.pod = past_months.pod
    where
        past_months.month between add_months(open_stretches.month, -12) and open_stretches.month
        and past_months.total_wh is not null
),

histories as (
    select
        stretch_id,
        coarseness = 6 as is_last_resort,
        sum(day_count)::bigint as day_count,
        count(f1_wh) = count(*) as has_bands,
        sum(f1_wh)::bigint as f1_wh,
        sum(f2_wh)::bigint as f2_wh,
        sum(f3_wh)::bigint as f3_wh,
        sum(total_wh)::bigint as total_wh
    from observed
    group by stretch_id, coarseness
    qualify coarseness = min(coarseness) over (partition by stretch_id)
),

options as (
    select
        open_stretches.stretch_id,
        0 as preference,
        standing_estimates.basis,
        standing_estimates.f1_wh,
        standing_estimates.f2_wh,
        standing_estimates.f3_wh,
        standing_estimates.f0_wh
    from open_stretches
    inner join standing_estimates
        on
            open_stretches.pod = standing_estimates.pod
            and open_stretches.month = standing_estimates.month
            and open_stretches.customer_id = standing_estimates.customer_id
    union all
    select
        open_stretches.stretch_id,
        if(histories.is_last_resort, 4, 2),
        'history',
        if(histories.has_bands, times_ratio(histories.f1_wh, open_stretches.month_days, histories.day_count), 0),
        if(histories.has_bands, times_ratio(histories.f2_wh, open_stretches.month_days, histories.day_count), 0),
        if(histories.has_bands, times_ratio(histories.f3_wh, open_stretches.month_days, histories.day_count), 0),
        if(histories.has_bands, 0, times_ratio(histories.total_wh, open_stretches.month_days, histories.day_count))
    from open_stretches
    inner join histories on open_stretches.stretch_id = histories.stretch_id
    union all
    select
        stretch_id,
        if(estimate_from = 'declared', 1, 3),
        'declared',
        0,
        0,
        0,
        divide(as_wh(annual_kwh), 12)::bigint
    from open_stretches
    where annual_kwh is not null
)

select
    open_stretches.stretch_id,
    open_stretches.pm_id,
    open_stretches.customer_id,
    open_stretches.month_days,
    open_stretches.open_units,
    recent.is_single_register,
    options.basis,
    options.f1_wh,
    options.f2_wh,
    options.f3_wh,
    options.f0_wh
from open_stretches
left join recent on open_stretches.stretch_id = recent.stretch_id
left join options on open_stretches.stretch_id = options.stretch_id
qualify row_number() over (partition by open_stretches.stretch_id order by options.preference) = 1
