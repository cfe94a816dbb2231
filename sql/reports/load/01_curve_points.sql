-- The points whose billing month was priced on a curve, with the days that they were supplied.
select
    run_usage.pod,
    run_usage.supply_month as month,
    run_states.bucket,
    min(run_usage.period_from) as first_day,
    max(run_usage.period_to) as final_day,
    sum(run_usage.curve_wh)::bigint as curve_wh
from run_usage
inner join run_states on run_usage.pod = run_states.pod and run_usage.supply_month = run_states.supply_month
where run_usage.supply_month = getvariable('billing_month') and run_usage.curve_wh > 0
group by run_usage.pod, run_usage.supply_month, run_states.bucket
