-- The `excise` export: a month's taxed and exempt energy by the customer's province, net of what is taken back.
select
    strftime(run_lines.billing_month, '%Y-%m') as billing_month,
    run_lines.status,
    strftime(run_lines.supply_month, '%Y-%m') as supply_month,
    run_invoices.province,
    run_invoices."use",
    run_lines.component,
    run_lines.unit,
    run_lines.unit_price_eur,
    count(distinct run_lines.pod) as points,
    sum(run_lines.quantity)::decimal(18, 6) as quantity,
    sum(run_lines.amount_eur)::decimal(18, 2) as amount_eur
from run_lines
inner join run_invoices on run_lines.run_id = run_invoices.run_id and run_lines.invoice_id = run_invoices.invoice_id
where run_lines.section = 'excise'
group by all
order by all
