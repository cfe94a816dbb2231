-- The stretches of supply that were billed partly on a curve and partly on a profile.
select
    concat_ws(' ', pod, strftime(supply_month, '%Y-%m')) as subject,
    count(*) as measure
from run_usage
where curve_wh > 0 and profile is not null
group by pod, supply_month
