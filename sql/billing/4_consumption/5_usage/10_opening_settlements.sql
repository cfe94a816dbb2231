-- What the meter had run by `billed_until` beyond the registers billed, or short of them. That is its advance from
-- those registers to the first real reading, less what the days billed here take of it (see `interval_shares`).
-- It goes on the first segment billed here. Energy of no known band is split as that segment's is, else by hours.
-- needs: opening_readings semi join segments on opening_readings.pod = segments.pod and first_day = day + 1
-- columns: segment_id integer, span_id integer, pm_id integer, pod varchar, billed_until date, f1_wh bigint
-- columns: f2_wh bigint, f3_wh bigint, total_wh bigint, month_wh bigint, basis varchar
with due as (
    select
        opening_readings.* exclude (f1_wh, f2_wh, f3_wh, total_wh),
        segment_usage.segment_id,
        segment_usage.span_id,
        segment_usage.pm_id,
        segment_usage.month,
        struct_pack(segment_usage.f1_wh, segment_usage.f2_wh, segment_usage.total_wh) as used,
        days_from_to(segment_usage.first_day, segment_usage.final_day) as used_days,
        coalesce(reading_intervals.from_day, opening_readings.day) as from_day,
        struct_pack(reading_intervals.f1_wh, reading_intervals.f2_wh, reading_intervals.total_wh) as measured
    from opening_readings
    inner join segment_usage
        on opening_readings.pod = segment_usage.pod and segment_usage.first_day = opening_readings.day + 1
    left join reading_intervals
        on
            opening_readings.pod = reading_intervals.pod
            and opening_readings.next_position = reading_intervals.to_position
            and opening_readings.day < reading_intervals.to_day
    where opening_readings.is_real
),

days as (
    select
        pod,
        day,
        status,
        covered_units,
        f1_wh,
        f2_wh,
        total_wh
    from known_days
    union
    select
        pod,
        day,
        status,
        covered_units,
        f1_wh,
        f2_wh,
        total_wh
    from curve_days
),

known as (
    select
        due.pod,
        count(days.f1_wh) = count(days.day) as has_bands,
        24 * (due.day - due.from_day)
        - coalesce(sum(days.covered_units) filter (where days.day <= due.day), 0)::bigint as open_before,
        24 * (due.next_day - due.from_day) - coalesce(sum(days.covered_units), 0)::bigint as open_units,
        coalesce(sum(days.f1_wh), 0)::bigint as f1_wh,
        coalesce(sum(days.f2_wh), 0)::bigint as f2_wh,
        coalesce(sum(days.total_wh), 0)::bigint as total_wh,
        coalesce(sum(days.f1_wh) filter (where days.day > due.day), 0)::bigint as later_f1_wh,
        coalesce(sum(days.f2_wh) filter (where days.day > due.day), 0)::bigint as later_f2_wh,
        coalesce(sum(days.total_wh) filter (where days.day > due.day), 0)::bigint as later_wh
    from due
    left join days
        on due.pod = days.pod and days.day between due.from_day + 1 and due.next_day and days.status = 'valid'
    group by due.pod, due.day, due.from_day, due.next_day
),

shared_out as (
    select
        due.*,
        known.* exclude (pod),
        coalesce(due.measured.f1_wh, if(due.next_day = due.day, 0, null)) - known.f1_wh as left_f1_wh,
        coalesce(due.measured.f2_wh, if(due.next_day = due.day, 0, null)) - known.f2_wh as left_f2_wh,
        coalesce(due.measured.total_wh, 0) - known.total_wh as left_wh,
        left_wh - left_f1_wh - left_f2_wh as left_f3_wh,
        left_wh >= 0 and known.open_units > known.open_before as has_share,
        coalesce(known.has_bands and (not has_share or least(left_f1_wh, left_f2_wh, left_f3_wh) >= 0), false)
        and (not has_share or left_f3_wh is not null) as by_band,
        if(has_share, slice_of(left_f1_wh, known.open_before, known.open_units, known.open_units), 0) as share_f1_wh,
        if(has_share, slice_of(left_f2_wh, known.open_before, known.open_units, known.open_units), 0) as share_f2_wh,
        case
            when not has_share then 0
            when by_band
                then
                    share_f1_wh + share_f2_wh
                    + slice_of(left_f3_wh, known.open_before, known.open_units, known.open_units)
            else slice_of(left_wh, known.open_before, known.open_units, known.open_units)
        end as share_wh
    from due
    inner join known on due.pod = known.pod
),

band_hours as (
    select
        month,
        struct_pack(
            f1_wh := count(*) filter (where band = 'F1'),
            f2_wh := count(*) filter (where band = 'F2'),
            total_wh := count(*)
        ) as hour_counts
    from hours
    group by month
),

settled as (
    select
        shared_out.* exclude (f1_wh, f2_wh, total_wh),
        if(shared_out.used.total_wh > 0, shared_out.used, band_hours.hour_counts) as mix,
        shared_out.advance_wh - shared_out.later_wh - shared_out.share_wh as settled_wh,
        if(by_band, shared_out.advance_f1_wh - shared_out.later_f1_wh - shared_out.share_f1_wh, null) as settled_f1_wh,
        if(by_band, shared_out.advance_f2_wh - shared_out.later_f2_wh - shared_out.share_f2_wh, null) as settled_f2_wh
    from shared_out
    inner join band_hours on shared_out.month = band_hours.month
)

select
    segment_id,
    span_id,
    pm_id,
    pod,
    day as billed_until,
    coalesce(settled_f1_wh, times_ratio(settled_wh, mix.f1_wh, mix.total_wh)) as f1_wh,
    coalesce(settled_f2_wh, slice_of(settled_wh, mix.f1_wh, mix.f1_wh + mix.f2_wh, mix.total_wh)) as f2_wh,
    settled_wh - f1_wh - f2_wh as f3_wh,
    settled_wh as total_wh,
    times_ratio(used.total_wh, 30, used_days) as month_wh,
    concat(
        'billed to ', plain(to_kwh(billed_to_wh)), ' on ', day, ', read ', plain(to_kwh(shown_wh)), ' on ', next_day,
        if(next_day > day, ', with ' || plain(to_kwh(later_wh + share_wh)) || ' kWh billed here between', '')
    ) as basis
from settled
-- Bands that only trade a little with each other, as curves and registers do, are not worth a line.
where settled_wh != 0 or greatest(abs(settled_f1_wh), abs(settled_f2_wh)) >= as_wh(1)
