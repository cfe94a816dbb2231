-- The supplied days on which a point with an interval meter has no whole curve.
select
    pod as subject,
    bit_count(missing_days) as measure
from point_coverage
where has_curves and missing_days != 0
