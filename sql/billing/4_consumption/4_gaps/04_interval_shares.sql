-- Each stretch's share of each interval between real readings. What the known days leave of an interval's
-- energy is shared among its other days. If they leave less than nothing, the interval says nothing.
-- needs: stretches
with overlaps_found as (
    select
        stretches.stretch_id,
        stretches.pm_id,
        reading_intervals.*,
        greatest(stretches.first_day, reading_intervals.from_day + 1) as first_day,
        least(stretches.final_day, reading_intervals.to_day) as final_day
    from stretches
    inner join reading_intervals
        on
            stretches.pod = reading_intervals.pod
            and stretches.first_day <= reading_intervals.to_day
            and stretches.final_day > reading_intervals.from_day
    where reading_intervals.is_measured
),

known as (
    select
        overlaps_found.stretch_id,
        overlaps_found.to_position,
        sum(known_days.covered_units) filter (where known_days.day < overlaps_found.first_day)::bigint as units_before,
        sum(known_days.covered_units) filter (where known_days.day <= overlaps_found.final_day)::bigint
            as units_through,
        sum(known_days.covered_units)::bigint as units,
        count(known_days.f1_wh) = count(*) as has_bands,
        sum(known_days.f1_wh)::bigint as f1_wh,
        sum(known_days.f2_wh)::bigint as f2_wh,
        sum(known_days.f3_wh)::bigint as f3_wh,
        sum(known_days.total_wh)::bigint as total_wh
    from overlaps_found
    inner join known_days on overlaps_found.pod = known_days.pod
    where known_days.day between overlaps_found.from_day + 1 and overlaps_found.to_day and known_days.status = 'valid'
    group by overlaps_found.stretch_id, overlaps_found.to_position
),

remainders as (
    select
        overlaps_found.*,
        24 * (overlaps_found.first_day - overlaps_found.from_day - 1) - coalesce(known.units_before, 0) as open_before,
        24 * (overlaps_found.final_day - overlaps_found.from_day) - coalesce(known.units_through, 0) as open_through,
        24 * (overlaps_found.to_day - overlaps_found.from_day) - coalesce(known.units, 0) as open_units,
        overlaps_found.f1_wh - coalesce(known.f1_wh, 0) as left_f1_wh,
        overlaps_found.f2_wh - coalesce(known.f2_wh, 0) as left_f2_wh,
        overlaps_found.f3_wh - coalesce(known.f3_wh, 0) as left_f3_wh,
        overlaps_found.total_wh - coalesce(known.total_wh, 0) as left_wh,
        coalesce(known.has_bands is not false and left_f1_wh >= 0 and left_f2_wh >= 0 and left_f3_wh >= 0, false)
            as by_band
    from overlaps_found
    left join known on overlaps_found.stretch_id = known.stretch_id and overlaps_found.to_position = known.to_position
)

select
    stretch_id,
    pm_id,
    pod,
    from_position,
    to_position,
    from_day,
    to_day,
    first_day,
    final_day,
    quality,
    is_single_register,
    declared_peak_w,
    reactive_f1_varh,
    reactive_f2_varh,
    injected_f3_varh,
    if(left_wh >= 0, open_through - open_before, 0) as filled_units,
    if(by_band, slice_of(left_f1_wh, open_before, open_through, open_units), 0) as f1_wh,
    if(by_band, slice_of(left_f2_wh, open_before, open_through, open_units), 0) as f2_wh,
    if(by_band, slice_of(left_f3_wh, open_before, open_through, open_units), 0) as f3_wh,
    if(by_band, 0, slice_of(left_wh, open_before, open_through, open_units)) as f0_wh
from remainders
