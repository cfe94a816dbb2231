-- Each version of an area's hour.
select
    '' as pod,
    day,
    area || ' hour ' || hour as subject,
    source_id,
    source_id as rank,
    pra
from lake_pra
