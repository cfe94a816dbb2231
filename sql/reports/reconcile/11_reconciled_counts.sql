-- How many points were compared, and with what result.
select
    count(*) as point_count,
    (select count(*) from explained) as differing_count,
    (
        select coalesce(sum(explained.difference_eur) filter (where explained.cause != 'other_sections'), 0)
        from explained
    ) as difference_eur,
    (
        select count(*) from their_month
        where not their_month.belongs
    ) as other_months_count,
    count(theirs.pod) as their_count,
    count(ours.pod) as our_count
from theirs
full outer join ours using (pod)
