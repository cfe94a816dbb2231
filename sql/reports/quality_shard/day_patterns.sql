-- The shard's points, counted by which days they have.
select
    distributor,
    kind,
    supplied_days,
    lacking_days,
    is_late,
    is_late and unmeasured_days != 0 as is_unmeasured,
    count(*) as point_count
from meter_days
group by distributor, kind, supplied_days, lacking_days, is_late, is_unmeasured
