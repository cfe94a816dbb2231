-- The lines of the file that change something, without those of a point whose spans overlap.
select incoming_contracts.line
from incoming_contracts
inner join changed_contracts
    on incoming_contracts.pod = changed_contracts.pod and incoming_contracts.start_date = changed_contracts.start_date
anti join contract_overlaps on incoming_contracts.pod = contract_overlaps.pod
