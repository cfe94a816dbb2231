-- The contract rows being withdrawn, each with the last source under which it was its key's current version.
with versions as (
    select
        *,
        lead(source_id - 1, 1, highest_bigint()) over (partition by pod, start_date order by source_id)
            as stood_until_id
    from lake_contracts
)

select
    versions.*,
    null::bigint as heir_id
from versions
semi join withdrawn_sources using (source_id)
