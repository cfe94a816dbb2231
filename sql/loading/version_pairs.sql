-- For each thing that a load gave, its best new version and the one that it competes with: the best from before
-- the load, else the load's own second best. `versions` is one of the files of loading/versions.
with marked as (
    select
        pod,
        day,
        subject,
        rank,
        source_id in (select loaded_sources.source_id from loaded_sources) as is_new
    from versions
),

given as (
    select
        pod,
        day,
        subject
    from marked
    where is_new
)

select
    marked.pod,
    marked.day,
    marked.subject,
    max(marked.rank) filter (where marked.is_new) as new_rank,
    coalesce(
        max(marked.rank) filter (where not marked.is_new),
        list_extract(max(marked.rank, 2) filter (where marked.is_new), 2)
    ) as old_rank
from marked
semi join given
    on marked.pod = given.pod and marked.day is not distinct from given.day and marked.subject = given.subject
group by marked.pod, marked.day, marked.subject
