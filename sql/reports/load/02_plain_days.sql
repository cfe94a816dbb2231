-- The daily energy of the buckets whose stored curves add up to just what was billed. They hold no second version
-- and no unbilled point, so their PODs, which are slow to read, are not needed.
with stored as (
    select
        bucket,
        day,
        sum(total_wh)::bigint as energy_wh
    from lake_curves
    group by bucket, day
),

plain_buckets as (
    select
        bucket,
        sum(energy_wh) as energy_wh
    from stored
    group by bucket
    intersect
    select
        bucket,
        sum(curve_wh) as energy_wh
    from curve_points
    group by bucket
)

select stored.*
from stored
semi join plain_buckets using (bucket)
