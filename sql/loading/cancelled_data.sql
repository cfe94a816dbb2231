-- What each cancellation of a load withdraws: a row for each day of curve and each reading that still stood, or one
-- with no dataset if nothing was ever loaded for it.
with withdrawn as (
    select * from withdrawn_versions
    qualify bool_and(source_id in (select loaded_sources.source_id from loaded_sources))
        over (partition by dataset, pod, day, kind, sent)
)

select
    source_id,
    pod,
    dataset,
    day
from withdrawn
union
select
    lake_cancellations.source_id,
    lake_cancellations.pod,
    null,
    lake_cancellations.first_day
from lake_cancellations
semi join loaded_sources on lake_cancellations.source_id = loaded_sources.source_id
anti join withdrawn_versions
    on
        lake_cancellations.source_id = withdrawn_versions.source_id
        and lake_cancellations.pod = withdrawn_versions.pod
        and lake_cancellations.first_day = withdrawn_versions.first_day
        and lake_cancellations.target is not distinct from withdrawn_versions.target
        and lake_cancellations.reading_kind is not distinct from withdrawn_versions.reading_kind
