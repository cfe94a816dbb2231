-- The points of the other buckets, whose versions the billing SQL must sort out.
select curve_points.*
from curve_points
anti join plain_days using (bucket)
