-- The days of these points whose energy is known without registers: from a curve, else as stated.
with curve_days as (
    select
        pod,
        day,
        status,
        quality,
        covered_units,
        f1_wh,
        f2_wh,
        total_wh - f1_wh - f2_wh as f3_wh,
        total_wh,
        true as is_curve
    from current_curves
    semi join wanted_curves using (pod, month)
)

from curve_days
union all by name
select
    consumption_days.* exclude (source_id),
    24 as covered_units,
    false as is_curve
from consumption_days
anti join
    curve_days
    on consumption_days.pod = curve_days.pod and consumption_days.day = curve_days.day and curve_days.status = 'valid'
