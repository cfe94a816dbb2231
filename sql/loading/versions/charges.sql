-- Each version of a one-off item.
select -- noqa: AM04
    * exclude (item, reference, bucket),
    trim(item || ' ' || reference) as subject,
    source_id as rank
from lake_charges
