-- materialized: view
-- The register readings, in every version, that were validated and not withdrawn.
with versions as (
    select
        *,
        sent_order(sent_at, sent_seq, source_id) as sent
    from lake_registers
    where status != 'unvalidated'
)

select versions.*
from versions
anti join withdrawals
    on
        versions.pod = withdrawals.pod
        and versions.day between withdrawals.first_day and withdrawals.final_day
        and versions.sent < withdrawals.sent
        and (versions.flow is not null or withdrawals.is_rebuilt)
        and versions.event not in ('removal', 'fitting')
