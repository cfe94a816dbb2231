-- materialized: view
-- What another system billed month by month. `day_count` is the days that a month's figures cover: none after
-- `billed_until`, and none before the supply began in that month.
with latest as (
    select * from lake_past_months
    qualify row_number() over (partition by pod, supply_month order by source_id desc) = 1 and cancelled is not true
)

select
    latest.pod,
    latest.supply_month as month,
    latest.f1_wh,
    latest.f2_wh,
    latest.f3_wh,
    latest.total_wh,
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
left join opening_balances on latest.pod = opening_balances.pod
where latest.supply_month <= coalesce(opening_balances.billed_until, far_future())
