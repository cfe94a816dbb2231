-- Figures that no low- or medium-voltage point can reach. They are kept from pricing, where they would overflow.
select
    segment_usage.pm_id,
    greatest(
        segment_usage.total_wh,
        segment_usage.peak_w,
        span_reactive.f1_varh,
        span_reactive.f2_varh,
        span_reactive.injected_f3_varh
    ) as largest_wh
from segment_usage
left join span_reactive on segment_usage.span_id = span_reactive.span_id
where largest_wh > 20000000000
union all
from unpriceable_days
