-- The current version of each row, cancelled or not, of the points in incoming_contracts.
-- materialized: view
with latest as (
    select
        pod,
        start_date,
        max(source_id) as source_id
    from lake_contracts
    where pod in (select incoming_contracts.pod from incoming_contracts)
    group by pod, start_date
)

select lake_contracts.* exclude (source_id, bucket)
from lake_contracts
inner join latest
    on
        lake_contracts.pod = latest.pod
        and lake_contracts.start_date = latest.start_date
        and lake_contracts.source_id = latest.source_id
