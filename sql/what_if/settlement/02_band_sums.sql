-- The cells of each segment added up: for each of its offer's own bands, and for all of them.
select
    segment_id,
    own_band,
    grouping(own_band) = 1 as is_whole,
    sum(energy_wh)::bigint as total_wh,
    sum(if(band = 'F1', energy_wh, 0))::bigint as f1_wh,
    sum(if(band = 'F2', energy_wh, 0))::bigint as f2_wh,
    sum(if(is_peak, energy_wh, 0))::bigint as peak_wh,
    sum(if(is_capacity_peak, energy_wh, 0))::bigint as capacity_peak_wh,
    sum(cost) as total_cost,
    sum(if(band = 'F1', cost, 0)) as f1_cost,
    sum(if(band = 'F2', cost, 0)) as f2_cost,
    sum(if(is_peak, cost, 0)) as peak_cost,
    sum(settled_wh)::bigint as settled_wh,
    sum(if(band = 'F1', cells.settled_wh, 0))::bigint as settled_f1_wh,
    sum(if(band = 'F2', cells.settled_wh, 0))::bigint as settled_f2_wh,
    sum(if(is_peak, cells.settled_wh, 0))::bigint as settled_peak_wh
from cells
group by grouping sets ((segment_id, own_band), (segment_id))
