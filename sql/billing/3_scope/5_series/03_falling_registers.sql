-- The registers whose real readings still fall somewhere, once unrolled: a row for each, with its series.
-- needs: roll_overs
with registers as (
    select
        ordered_readings.pod,
        ordered_readings.meter,
        ordered_readings.position,
        ordered_readings.day,
        ordered_readings.active_multiplier,
        ordered_readings.quality = 'actual' as is_actual,
        (ordered_readings.pod, ordered_readings.day) in (
            select (standing_releases.pod, standing_releases.reading_day) from standing_releases
            where standing_releases.reading_day is not null
        ) as is_released,
        coalesce(ordered_readings.f1_wh + ordered_readings.f2_wh + ordered_readings.f3_wh, -1)
        = ordered_readings.total_wh as is_by_band,
        unnest(['f1', 'f2', 'f3', 'total']) as register,
        unnest([
            ordered_readings.f1_wh + roll_overs.f1_wh, ordered_readings.f2_wh + roll_overs.f2_wh,
            ordered_readings.f3_wh + roll_overs.f3_wh, ordered_readings.total_wh + roll_overs.total_wh
        ]) as wh
    from ordered_readings
    inner join roll_overs on ordered_readings.pod = roll_overs.pod and ordered_readings.position = roll_overs.position
    where ordered_readings.quality != 'estimated' and not ordered_readings.is_dropped and not roll_overs.is_zero
)

select
    registers.pod,
    list_sort(list(struct_pack(position, day, wh, is_actual, is_released))) as series,
    judged_points.declared_month_wh / 30 / coalesce(max(registers.active_multiplier), 1)
    / if(registers.register = 'total', 1, 3) as declared_daily_wh
from registers
inner join judged_points on registers.pod = judged_points.pod
where registers.wh is not null
group by registers.pod, registers.meter, registers.register, judged_points.declared_month_wh
having
    list(registers.wh order by registers.position) != list_sort(list(registers.wh))
    -- A total that is always the sum of its bands has nothing to add to them.
    and not (registers.register = 'total' and bool_and(registers.is_by_band))
