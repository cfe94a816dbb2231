-- The shard's part of the figures that are judged for the run as a whole.
select
    (select count(distinct run_states.pod) from run_states) as point_count,
    (select count(distinct run_held.pod) from run_held) as held_count,
    count(*) as priced_count,
    count(*) filter (where estimated) as estimated_count
from usage_sums
where supply_month = getvariable('billing_month')
