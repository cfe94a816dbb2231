-- Figures that no low- or medium-voltage point can reach. They are kept from pricing, where they would overflow.
select segment_usage.pm_id
from segment_usage
left join span_reactive on segment_usage.span_id = span_reactive.span_id
where
    greatest(
        segment_usage.total_wh,
        segment_usage.peak_w,
        span_reactive.f1_varh,
        span_reactive.f2_varh,
        span_reactive.injected_f3_varh
    ) > 20000000000
union
select pm_id from unpriceable_days
