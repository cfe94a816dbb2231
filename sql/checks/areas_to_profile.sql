-- The areas with a point that curves do not cover.
select distinct area
from point_coverage
where not has_curves or missing_days != 0
