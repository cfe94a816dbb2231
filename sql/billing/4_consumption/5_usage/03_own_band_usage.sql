-- Each segment's energy in each of its offer's own bands, in the columns of `segment_usage`.
-- A profiled cell is shared among them by the weights of its hours.
-- needs: own_band_hours
-- columns: segment_id integer, own_band varchar, total_wh bigint, f1_wh bigint, f2_wh bigint, peak_wh bigint
-- columns: total_cost hugeint, f1_cost hugeint, f2_cost hugeint, peak_cost hugeint
with own_cells as (
    select
        segments.segment_id,
        segments.offer,
        profiled_cells.*
    from profiled_cells
    inner join segments on profiled_cells.pm_id = segments.pm_id and profiled_cells.segment_start = segments.first_day
    where segments.offer in (select own_band_hours.offer from own_band_hours)
),

weights as (
    select
        own_band_hours.offer,
        own_band_hours.own_band,
        shape_hours.shape_id,
        shape_hours.segment_start,
        shape_hours.band,
        shape_hours.is_peak,
        shape_hours.is_capacity_peak,
        sum(shape_hours.weight)::bigint as own_weight,
        divide(sum(cost_of(shape_hours.weight, shape_hours.price_e7)), own_weight)::bigint as own_price_e7,
        sum(own_weight) over (
            partition by
                own_band_hours.offer, shape_hours.shape_id, shape_hours.segment_start, shape_hours.band,
                shape_hours.is_peak, shape_hours.is_capacity_peak
            order by own_band_hours.own_band
        )::bigint as weight_through
    from shape_hours
    inner join own_band_hours on shape_hours.day = own_band_hours.day and shape_hours.hour = own_band_hours.hour
    semi join own_cells on shape_hours.shape_id = own_cells.shape_id and own_band_hours.offer = own_cells.offer
    group by
        own_band_hours.offer, own_band_hours.own_band, shape_hours.shape_id, shape_hours.segment_start,
        shape_hours.band, shape_hours.is_peak, shape_hours.is_capacity_peak
),

pieces as (
    from own_band_curves
    union all
    select
        own_cells.segment_id,
        weights.own_band,
        band,
        is_peak,
        slice_of(
            own_cells.energy_wh, weights.weight_through - weights.own_weight, weights.weight_through, own_cells.weight
        ) as own_wh,
        cost_of(own_wh, weights.own_price_e7)
    from own_cells
    inner join weights using (offer, shape_id, segment_start, band, is_peak, is_capacity_peak)
)

select
    segment_id,
    own_band,
    coalesce(sum(energy_wh), 0)::bigint as total_wh,
    coalesce(sum(energy_wh) filter (where band = 'F1'), 0)::bigint as f1_wh,
    coalesce(sum(energy_wh) filter (where band = 'F2'), 0)::bigint as f2_wh,
    coalesce(sum(energy_wh) filter (where is_peak), 0)::bigint as peak_wh,
    coalesce(sum(cost), 0) as total_cost,
    coalesce(sum(cost) filter (where band = 'F1'), 0) as f1_cost,
    coalesce(sum(cost) filter (where band = 'F2'), 0) as f2_cost,
    coalesce(sum(cost) filter (where is_peak), 0) as peak_cost
from pieces
group by segment_id, own_band
