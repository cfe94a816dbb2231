-- The point-months whose curves `billing/4_consumption/1_curves` is to resolve.
select distinct
    pod,
    month
from segments
