-- The settlement in each of the offer's own bands.
select * from band_sums
where own_band is not null
