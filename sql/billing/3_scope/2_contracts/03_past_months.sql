-- materialized: view
-- What another system billed month by month. `day_count` is the days that a month's figures cover: none after
-- `billed_until`, and none before the supply began in that month. Energy beyond the point's power is no history.
with latest as (
    select * from lake_past_months
    qualify row_number() over (partition by pod, supply_month order by source_id desc) = 1 and cancelled is not true
),

powers as (
    select
        pod,
        as_watts(max(available_kw)) as available_w
    from contracts
    semi join latest using (pod)
    group by pod
)

select
    latest.pod,
    latest.supply_month as month,
    if(is_beyond_power(latest.total_wh, powers.available_w, 31), latest.total_wh, null) as impossible_wh,
    latest.f1_wh,
    latest.f2_wh,
    latest.f3_wh,
    if(impossible_wh is null, latest.total_wh, null) as total_wh,
    latest.spend_eur,
    days_from_to(
        case
            when
                month_of(opening_balances.supply_start) = latest.supply_month
                and opening_balances.supply_start <= opening_balances.billed_until
                then opening_balances.supply_start
            else latest.supply_month
        end,
        least(last_day(latest.supply_month), opening_balances.billed_until)
    ) as day_count
from latest
left join powers on latest.pod = powers.pod
left join opening_balances on latest.pod = opening_balances.pod
where latest.supply_month <= coalesce(opening_balances.billed_until, far_future())
