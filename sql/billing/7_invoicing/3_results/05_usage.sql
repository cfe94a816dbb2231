-- The consumption behind the lines: a row for each segment of each point-month that is not held.
select
    spans.pod,
    spans.customer_id,
    spans.month as supply_month,
    segment_usage.first_day as period_from,
    segment_usage.final_day as period_to,
    spans.offer,
    segment_usage.from_month,
    segment_usage.phase,
    spans.terms,
    segment_usage.index_kind,
    segment_usage.formulation,
    spans.tariff_class,
    spans.area,
    segment_usage.total_wh,
    segment_usage.curve_wh,
    segment_usage.f1_wh,
    segment_usage.f2_wh,
    segment_usage.total_wh - segment_usage.f1_wh - segment_usage.f2_wh as f3_wh,
    segment_usage.peak_wh,
    segment_usage.capacity_peak_wh,
    segment_usage.peak_w,
    segment_usage.is_single_register,
    segment_usage.has_curve,
    segment_usage.profile,
    segment_usage.lacks_pra,
    segment_usage.estimated,
    segment_usage.estimate_basis,
    from_millionths(spans.loss_e6) as loss_factor,
    getvariable('run_order')::integer as run_order
from segment_usage
inner join spans on segment_usage.span_id = spans.span_id
anti join holds on spans.pm_id = holds.pm_id
