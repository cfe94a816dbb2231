-- The rows of one check that are furthest from zero, and how many there are in all.
select
    subject,
    measure::double as measure,
    count(*) over () as row_count
from measured
order by abs(measure) desc, subject asc
limit getvariable('kept_rows')
