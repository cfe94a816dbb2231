-- The energy between each two usable readings of one meter: after `from_day`, through `to_day`.
with usable as (
    select
        ordered_readings.* replace (
            ordered_readings.f1_wh + coalesce(roll_overs.f1_wh, 0) as f1_wh,
            ordered_readings.f2_wh + coalesce(roll_overs.f2_wh, 0) as f2_wh,
            ordered_readings.f3_wh + coalesce(roll_overs.f3_wh, 0) as f3_wh,
            ordered_readings.total_wh + coalesce(roll_overs.total_wh, 0) as total_wh
        )
    from ordered_readings
    left join
        roll_overs
        on ordered_readings.pm_id = roll_overs.pm_id and ordered_readings.position = roll_overs.position
    anti join judged_readings
        on
            ordered_readings.pm_id = judged_readings.pm_id
            and ordered_readings.position = judged_readings.position
            and (judged_readings.is_disproved or judged_readings.runs_backwards)
),

differences as (
    select
        pm_id,
        meter,
        declared_peak_w,
        lag(position) over sequence as from_position,
        position as to_position,
        lag(day) over sequence as from_day,
        day as to_day,
        quality,
        lag(quality) over sequence as from_quality,
        count(f1_wh) over sequence = 0 as is_single_register,
        f1_wh - lag(f1_wh) over sequence as f1,
        f2_wh - lag(f2_wh) over sequence as f2,
        f3_wh - lag(f3_wh) over sequence as f3,
        total_wh - lag(total_wh) over sequence as total,
        reactive_f1_varh - lag(reactive_f1_varh) over sequence as reactive_f1,
        reactive_f2_varh - lag(reactive_f2_varh) over sequence as reactive_f2,
        injected_f3_varh - lag(injected_f3_varh) over sequence as injected_f3,
        coalesce(last_value(active_multiplier ignore nulls) over sequence, max(active_multiplier) over whole_meter)
            as ka,
        coalesce(
            last_value(reactive_multiplier ignore nulls) over sequence, max(reactive_multiplier) over whole_meter
        ) as kr
    from usable
    window
        sequence as (partition by pm_id, meter order by position),
        whole_meter as (
            partition by pm_id, meter order by position rows between unbounded preceding and unbounded following
        )
),

multiplied as (
    select
        differences.*,
        (
            coalesce(differences.ka, if(differences.meter = 0, reading_windows.active_multiplier, null), 1) * 1000
        )::bigint as ka_e3,
        (
            coalesce(differences.kr, if(differences.meter = 0, reading_windows.reactive_multiplier, null), 1) * 1000
        )::bigint as kr_e3,
        -- Registers beyond F3 that moved mean that F1 to F3 are not ARERA's bands.
        differences.f1 + differences.f2 + differences.f3 = differences.total as has_bands
    from differences
    inner join reading_windows on differences.pm_id = reading_windows.pm_id
    where differences.to_day > differences.from_day
)

select
    pm_id,
    from_position,
    to_position,
    from_day,
    to_day,
    quality,
    from_quality,
    is_single_register,
    declared_peak_w,
    ka_e3,
    if(has_bands, multiply_register(f1, ka_e3), null) as f1_wh,
    if(has_bands, multiply_register(f2, ka_e3), null) as f2_wh,
    if(has_bands, multiply_register(f3, ka_e3), null) as f3_wh,
    coalesce(f1_wh + f2_wh + f3_wh, multiply_register(total, ka_e3)) as total_wh,
    multiply_register(reactive_f1, kr_e3) as reactive_f1_varh,
    multiply_register(reactive_f2, kr_e3) as reactive_f2_varh,
    multiply_register(injected_f3, kr_e3) as injected_f3_varh
from multiplied
