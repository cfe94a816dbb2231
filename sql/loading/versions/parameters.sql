-- Each version of a quarter's parameter, from the Portale Offerte.
select
    '' as pod,
    date_trunc('quarter', published_on)::date as day,
    parameter as subject,
    source_id,
    struct_pack(published_on := published_on, source_id := source_id) as rank,
    value
from lake_parameters
