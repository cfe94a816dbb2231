-- The keys of the incoming rows that are new, or differ from the current version in any column.
with changes as (
    select * exclude (line) from incoming_contracts
    except
    select * from stored_contracts
)

select
    pod,
    start_date
from changes
