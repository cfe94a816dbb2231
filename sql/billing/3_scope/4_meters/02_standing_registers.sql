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
        and case
            when versions.event in ('removal', 'fitting') then versions.event = withdrawals.reading_kind
            when withdrawals.target is null then versions.flow is not null or withdrawals.is_rebuilt
            else withdrawals.target = 'registers' and coalesce(versions.quality = withdrawals.reading_kind, true)
        end
