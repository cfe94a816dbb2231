-- The points that a withdrawal of contracts leaves with no row, or with rows that overlap.
with remaining as (
    select
        lake_contracts.pod,
        lake_contracts.start_date,
        coalesce(lake_contracts.end_date, far_future()) as end_date
    from lake_contracts
    anti join withdrawn_contracts as gone
        on
            lake_contracts.pod = gone.pod and lake_contracts.start_date = gone.start_date
            and lake_contracts.source_id = gone.source_id and gone.heir_id is null
    where lake_contracts.pod in (select withdrawn_contracts.pod from withdrawn_contracts)
    qualify
        row_number() over (
            partition by lake_contracts.pod, lake_contracts.start_date order by lake_contracts.source_id desc
        ) = 1
        and lake_contracts.cancelled is not true
),

faults as (
    select
        pod,
        'no_contract' as fault
    from withdrawn_contracts
    anti join remaining using (pod)
    where cancelled is not true
    union all
    select
        pod,
        'overlap' as fault
    from remaining
    qualify lead(start_date) over (partition by pod order by start_date) <= end_date
)

select
    fault,
    count(distinct pod) as point_count,
    min(pod) as first_pod
from faults
group by fault
order by fault
