-- The Portale Offerte parameters of each quarter, from its latest file.
select
    date_trunc('quarter', published_on)::date as quarter,
    published_on,
    parameter,
    value
from lake_parameters
qualify
    dense_rank() over (partition by date_trunc('quarter', published_on) order by published_on desc, source_id desc) = 1
