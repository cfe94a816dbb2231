-- The energy between each two readings of one meter that count: after `from_day`, through `to_day`.
-- An interval that ends on the distributor's estimate measures nothing: `gaps/distributor_shares` shares it out.
-- needs: judged_points
with differences as (
    select
        pod,
        meter,
        declared_peak_w,
        is_single_register,
        multiplier_e3,
        lag(multiplier_e3) over sequence as from_multiplier_e3,
        has_stated_multiplier,
        ignored_multiplier_e3,
        reactive_multiplier_e3,
        guessed_roll_day,
        lag(position) over sequence as from_position,
        position as to_position,
        lag(day) over sequence as from_day,
        day as to_day,
        total_wh as to_wh,
        quality,
        lag(quality) over sequence as from_quality,
        lag(is_opening_zero) over sequence as starts_at_zero,
        lag(is_from_flow) over sequence as starts_in_flow,
        coalesce(max(if(is_real, day, null)) over sequence, min(day) over sequence) as last_real_day,
        f1_wh - lag(f1_wh) over sequence as f1,
        f2_wh - lag(f2_wh) over sequence as f2,
        f3_wh - lag(f3_wh) over sequence as f3,
        total_wh - lag(total_wh) over sequence as total,
        reactive_f1_varh - lag(reactive_f1_varh) over sequence as reactive_f1,
        reactive_f2_varh - lag(reactive_f2_varh) over sequence as reactive_f2,
        injected_f3_varh - lag(injected_f3_varh) over sequence as injected_f3,
        -- Registers beyond F3 that moved mean that F1 to F3 are not ARERA's bands.
        f1 + f2 + f3 = total and least(f1, f2, f3) >= 0 as has_bands
    from counted_readings
    window sequence as (partition by pod, meter order by position rows unbounded preceding)
)

select
    pod,
    meter,
    from_position,
    to_position,
    from_day,
    to_day,
    to_wh,
    quality,
    from_quality,
    quality != 'estimated' or is_format_1() as is_measured,
    last_real_day,
    starts_at_zero,
    starts_in_flow,
    if(guessed_roll_day > from_day, guessed_roll_day, null) as guessed_roll_day,
    is_single_register,
    declared_peak_w,
    multiplier_e3,
    from_multiplier_e3,
    has_stated_multiplier,
    ignored_multiplier_e3,
    if(has_bands, multiply_register(f1, multiplier_e3), null) as f1_wh,
    if(has_bands, multiply_register(f2, multiplier_e3), null) as f2_wh,
    if(has_bands, multiply_register(f3, multiplier_e3), null) as f3_wh,
    coalesce(f1_wh + f2_wh + f3_wh, multiply_register(total, multiplier_e3)) as total_wh,
    multiply_register(reactive_f1, reactive_multiplier_e3) as reactive_f1_varh,
    multiply_register(reactive_f2, reactive_multiplier_e3) as reactive_f2_varh,
    multiply_register(injected_f3, reactive_multiplier_e3) as injected_f3_varh
from differences
where to_day > from_day
