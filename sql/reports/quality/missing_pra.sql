-- The areas and months without a whole PRA.
select
    area,
    month,
    missing_hours + non_positive_hours as hour_count,
    first_day
from pra_coverage
where hour_count > 0
order by month, area
