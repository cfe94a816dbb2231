-- The issued months that a run prices again because their inputs changed. One that is only still held has no cause.
select
    month,
    count(*) as point_count,
    string_agg(distinct cause, '+') as causes
from point_months
where cause is not null and month <= getvariable('last_issued_month')
group by month
