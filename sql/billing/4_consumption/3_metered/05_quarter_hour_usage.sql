-- Those extra costs, by segment.
-- needs: curve_months
-- needs: segments where index_kind = 'quarter_hourly'
-- columns: segment_id integer, total_cost hugeint, f1_cost hugeint, f2_cost hugeint, peak_cost hugeint
select
    segment_id,
    sum(extra_cost) as total_cost,
    sum(if(band = 'F1', extra_cost, 0)) as f1_cost,
    sum(if(band = 'F2', extra_cost, 0)) as f2_cost,
    sum(if(is_peak, extra_cost, 0)) as peak_cost
from quarter_hour_costs
group by segment_id
