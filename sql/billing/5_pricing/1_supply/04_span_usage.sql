-- Each span's energy and peak, over its segments. `total_wh` is as billed, which may be in whole kWh.
with metered as (
    select
        span_id,
        sum(total_wh)::bigint as metered_wh,
        sum(f1_wh)::bigint as f1_wh,
        sum(f2_wh)::bigint as f2_wh,
        sum(peak_wh)::bigint as peak_wh,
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

banded as (
    select
        span_id,
        sum(billed_wh - energy_wh)::bigint as rounding_wh,
        sum(losses_mwh)::bigint as losses_mwh
    from band_values
    group by span_id
)

select
    metered.*,
    metered.metered_wh + coalesce(banded.rounding_wh, 0) as total_wh,
    coalesce(banded.losses_mwh, 0) as losses_mwh
from metered
left join banded on metered.span_id = banded.span_id
