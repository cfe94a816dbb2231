-- Each point-month's energy as it was priced.
select
    pod,
    supply_month,
    sum(total_wh)::bigint as total_wh,
    bool_or(estimated) as estimated
from run_usage
group by pod, supply_month
