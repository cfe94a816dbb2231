-- For each point, its first two spans that would overlap once the whole file is applied.
-- A span that the file does not mention has no line.
with spans as (
    select
        pod,
        start_date,
        end_date,
        line
    from incoming_contracts
    where not cancelled
    union all
    select
        stored_contracts.pod,
        stored_contracts.start_date,
        stored_contracts.end_date,
        null as line
    from stored_contracts
    anti join incoming_contracts
        on stored_contracts.pod = incoming_contracts.pod and stored_contracts.start_date = incoming_contracts.start_date
    where stored_contracts.cancelled is not true
),

neighbours as (
    select
        pod,
        start_date,
        end_date,
        line,
        lead(start_date) over by_start as next_start_date,
        lead(line) over by_start as next_line
    from spans
    window by_start as (partition by pod order by start_date)
)

select distinct on (pod)
    pod,
    start_date,
    end_date,
    line,
    next_start_date,
    next_line
from neighbours
where next_start_date <= coalesce(end_date, next_start_date)
order by pod, start_date
