-- Each span's energy and peak, over its segments.
with metered as (
    select
        span_id,
        sum(total_wh)::bigint as total_wh,
        sum(f1_wh)::bigint as f1_wh,
        sum(f2_wh)::bigint as f2_wh,
        sum(capacity_peak_wh)::bigint as capacity_peak_wh,
        max(peak_w) as peak_w,
        max(interval_peak_w) as interval_peak_w,
        bool_or(has_curve) as has_curve,
        bool_or(estimated) as estimated,
        bool_or(lacks_pra) as lacks_pra
    from segment_usage
    anti join implausible_months using (pm_id)
    group by span_id
),

lost as (
    select
        span_id,
        sum(losses_mwh)::bigint as losses_mwh
    from band_values
    group by span_id
)

select
    metered.*,
    coalesce(lost.losses_mwh, 0) as losses_mwh
from metered
left join lost on metered.span_id = lost.span_id
