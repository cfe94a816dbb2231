-- The point-months whose curves `30_curves` is to resolve.
select distinct
    pod,
    month
from segments
