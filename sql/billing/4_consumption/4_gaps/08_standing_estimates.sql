-- The estimates that were issued, ours or the distributor's, each as a whole month's energy.
-- Only real data changes one, and only for the days that it covers.
-- needs: open_stretches
with issued as (
    select
        * exclude (supply_month),
        supply_month as month,
        false as is_from_usage
    from issued_estimates
    semi join open_stretches using (pod)
    union all by name
    select
        *,
        true as is_from_usage
    from format_1_estimates
)

select * exclude (run_order, is_from_usage)
from issued
qualify row_number() over (partition by pod, month, customer_id order by run_order desc, is_from_usage desc) = 1
