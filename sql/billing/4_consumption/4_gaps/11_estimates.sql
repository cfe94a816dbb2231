-- The estimate of each open stretch, as a whole month's energy: the distributor's as far as it reaches, then ours.
-- needs: open_stretches
-- columns: stretch_id integer, pm_id integer, customer_id varchar, month_days integer, is_single_register boolean
-- columns: basis varchar, f1_wh bigint, f2_wh bigint, f3_wh bigint, f0_wh bigint
with parts as (
    select
        own_estimates.*,
        24 * own_estimates.month_days as month_units,
        own_estimates.open_units - coalesce(distributor_shares.units, 0) as own_units,
        coalesce(distributor_shares.f1_wh, 0) + coalesce(times_ratio(own_estimates.f1_wh, own_units, month_units), 0)
            as open_f1_wh,
        coalesce(distributor_shares.f2_wh, 0) + coalesce(times_ratio(own_estimates.f2_wh, own_units, month_units), 0)
            as open_f2_wh,
        coalesce(distributor_shares.f3_wh, 0) + coalesce(times_ratio(own_estimates.f3_wh, own_units, month_units), 0)
            as open_f3_wh,
        coalesce(distributor_shares.f0_wh, 0) + coalesce(times_ratio(own_estimates.f0_wh, own_units, month_units), 0)
            as open_f0_wh
    from own_estimates
    left join distributor_shares on own_estimates.stretch_id = distributor_shares.stretch_id
),

-- One estimate is recorded for each customer and month.
blended as (
    select
        * exclude (open_f1_wh, open_f2_wh, open_f3_wh, open_f0_wh),
        sum(open_units) over account::bigint as account_units,
        sum(own_units) over account as account_own_units,
        sum(open_f1_wh) over account::bigint as open_f1_wh,
        sum(open_f2_wh) over account::bigint as open_f2_wh,
        sum(open_f3_wh) over account::bigint as open_f3_wh,
        sum(open_f0_wh) over account::bigint as open_f0_wh
    from parts
    window account as (partition by pm_id, customer_id)
)

select
    stretch_id,
    pm_id,
    customer_id,
    month_days,
    is_single_register,
    if(account_own_units = 0, 'distributor', basis) as basis,
    if(account_own_units = account_units, f1_wh, times_ratio(open_f1_wh, month_units, account_units)) as f1_wh,
    if(account_own_units = account_units, f2_wh, times_ratio(open_f2_wh, month_units, account_units)) as f2_wh,
    if(account_own_units = account_units, f3_wh, times_ratio(open_f3_wh, month_units, account_units)) as f3_wh,
    if(account_own_units = account_units, f0_wh, times_ratio(open_f0_wh, month_units, account_units)) as f0_wh
from blended
