-- The billing month's energy, by what it rests on. A period with any estimate in it counts whole as estimated.
select
    case
        when estimated then coalesce(estimate_basis, 'distributor')
        when profile is null then 'curve'
        else 'registers'
    end as basis,
    estimated,
    count(*) as period_count,
    to_kwh(sum(total_wh)) as kwh
from run_usage
where supply_month = getvariable('billing_month')
group by basis, estimated
order by estimated asc, kwh desc
