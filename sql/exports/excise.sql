-- The `excise` export: a month's taxed and exempt energy by the place of supply, net of what is taken back.
-- A point does not move, so a province loaded later serves for earlier invoices too.
with points as (
    select
        pod,
        arg_max(supply_province, (source_id, start_date)) as supply_province,
        arg_max(area, (source_id, start_date)) as area
    from lake_contracts
    group by pod
),

placed as (
    select
        run_invoices.*,
        coalesce(points.supply_province, run_invoices.province) as place,
        points.supply_province is null as is_customers_province,
        case
            when is_customers_province and points.area = 'SICI' then 'Sicilia'
            when is_customers_province and points.area = 'SARD' then 'Sardegna'
            else excise_area_of(place)
        end as excise_area
    from run_invoices
    left join points on run_invoices.pod = points.pod
)

select
    strftime(run_lines.billing_month, '%Y-%m') as billing_month,
    run_lines.status,
    strftime(run_lines.supply_month, '%Y-%m') as supply_month,
    placed.place as province,
    placed."use",
    run_lines.component,
    run_lines.unit,
    run_lines.unit_price_eur,
    count(distinct run_lines.pod) as points,
    sum(run_lines.quantity)::decimal(18, 6) as quantity,
    sum(run_lines.amount_eur)::decimal(18, 2) as amount_eur,
    placed.excise_area,
    placed.is_customers_province,
    case when run_lines.component = 'excise_exemption' then run_lines.source end as excise_exemption
from run_lines
inner join placed on run_lines.run_id = placed.run_id and run_lines.invoice_id = placed.invoice_id
where run_lines.section = 'excise'
group by all
order by all
