-- The current version of each row, cancelled or not, of the points in incoming_contracts.
-- materialized: view
with latest as (
    select
        lake_contracts.pod,
        lake_contracts.start_date,
        max(lake_contracts.source_id) as source_id
    from lake_contracts
    semi join incoming_contracts on lake_contracts.pod = incoming_contracts.pod
    group by lake_contracts.pod, lake_contracts.start_date
),

current_rows as (
    select lake_contracts.* -- noqa: AM04
    from lake_contracts
    semi join latest
        on
            lake_contracts.pod = latest.pod
            and lake_contracts.start_date = latest.start_date
            and lake_contracts.source_id = latest.source_id
)

select * exclude (source_id, bucket) from current_rows -- noqa: AM04
