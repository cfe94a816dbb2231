-- materialized: view
-- What operators have accepted. Format 1 recorded no subject, but its details name the reading.
with subjects as (
    select
        * replace (
            coalesce(subject, 'reading ' || nullif(regexp_extract(detail, '^the reading of (\S+)', 1), '')) as subject
        )
    from lake_releases
)

select
    *,
    try_cast(regexp_extract(subject, '^reading (\S+)$', 1) as date) as reading_day
from subjects
