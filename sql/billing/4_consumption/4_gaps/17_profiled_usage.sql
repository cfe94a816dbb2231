-- The spread summed by segment, in the columns of `curve_usage`.
-- needs: stretches
-- columns: stretch_id integer, pm_id integer, segment_start date, total_wh bigint, f1_wh bigint, f2_wh bigint
-- columns: peak_wh bigint, capacity_peak_wh bigint, total_cost hugeint, f1_cost hugeint, f2_cost hugeint
-- columns: peak_cost hugeint, has_unbanded boolean
with costed as (
    select
        *,
        energy_wh::hugeint * mean_price_e7 as cost
    from profiled_cells
)

select
    stretch_id,
    pm_id,
    segment_start,
    sum(energy_wh)::bigint as total_wh,
    sum(if(band = 'F1', energy_wh, 0))::bigint as f1_wh,
    sum(if(band = 'F2', energy_wh, 0))::bigint as f2_wh,
    sum(if(is_peak, energy_wh, 0))::bigint as peak_wh,
    sum(if(is_capacity_peak, energy_wh, 0))::bigint as capacity_peak_wh,
    sum(cost) as total_cost,
    sum(if(band = 'F1', cost, 0)) as f1_cost,
    sum(if(band = 'F2', cost, 0)) as f2_cost,
    sum(if(is_peak, cost, 0)) as peak_cost,
    bool_or(has_unbanded) as has_unbanded
from costed
group by stretch_id, pm_id, segment_start
