-- A cell is the hours of a shape that every price treats alike. Each cell takes a slice of its
-- band's energy and a slice of F0, by its running weight.
-- needs: stretches
with cells as (
    select
        shape_id,
        segment_start,
        band,
        is_peak,
        is_capacity_peak,
        sum(weight)::bigint as weight,
        divide(sum(weight::hugeint * price_e7), sum(weight))::bigint as mean_price_e7
    from shape_hours
    group by shape_id, segment_start, band, is_peak, is_capacity_peak
)

select
    *,
    sum(weight) over (partition by shape_id, band order by segment_start, is_peak, is_capacity_peak)::bigint
        as band_through,
    sum(weight) over (partition by shape_id, band)::bigint as band_weight,
    sum(weight) over (partition by shape_id order by band, segment_start, is_peak, is_capacity_peak)::bigint
        as all_through,
    sum(weight) over (partition by shape_id)::bigint as all_weight
from cells
