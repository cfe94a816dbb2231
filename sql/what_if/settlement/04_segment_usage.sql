-- The settlement in place of the first segment's energy. It rests on a real reading.
select
    segments.* replace (
        band_sums.total_wh as total_wh,
        band_sums.f1_wh as f1_wh,
        band_sums.f2_wh as f2_wh,
        band_sums.peak_wh as peak_wh,
        band_sums.capacity_peak_wh as capacity_peak_wh,
        band_sums.total_cost as total_cost,
        band_sums.f1_cost as f1_cost,
        band_sums.f2_cost as f2_cost,
        band_sums.peak_cost as peak_cost,
        false as estimated,
        false as price_estimated,
        false as lacks_pra
    )
from main.segment_usage as segments
inner join band_sums on segments.segment_id = band_sums.segment_id and band_sums.is_whole
