-- The Portale Offerte's parameter files, from the earliest.
select
    source_id,
    published_on,
    list(parameter order by parameter) as names,
    list(value order by parameter) as figures
from lake_parameters
group by source_id, published_on
order by published_on, source_id
