-- The point-months with supplied hours that no curve covers, or whose reactive energy may be in registers.
with by_segment as (
    select
        segments.pm_id,
        segments.pod,
        segments.month,
        segments.first_day,
        segments.final_day,
        coalesce(curve_usage.covered_units, 0) < 24 * days_from_to(segments.first_day, segments.final_day) as has_gap,
        curve_usage.segment_id is not null as has_curve,
        curve_reactive.is_complete is false as lacks_reactive
    from segments
    left join curve_usage on segments.segment_id = curve_usage.segment_id
    left join curve_reactive on segments.span_id = curve_reactive.span_id
)

select
    pm_id,
    pod,
    month,
    min(first_day) as first_day,
    max(final_day) as final_day,
    bool_or(has_gap) as has_gap,
    bool_or(has_curve) as has_curve
from by_segment
group by pm_id, pod, month
having bool_or(has_gap or lacks_reactive)
