-- The `lines` export, in the order of the bill.
select
    invoice_id,
    pod,
    strftime(billing_month, '%Y-%m') as billing_month,
    strftime(supply_month, '%Y-%m') as supply_month,
    kind,
    section,
    component,
    band,
    quantity,
    unit,
    unit_price_eur,
    amount_eur,
    vat_rate,
    estimated,
    description,
    period_from,
    period_to,
    cause,
    reverses_invoice_id,
    vat_nature,
    prescribed,
    offer,
    source,
    coalesce(provisional, false) as provisional
from run_lines
order by
    run_lines.billing_month asc, run_order asc, invoice_id asc, run_lines.supply_month asc, kind desc,
    list_position(['sales', 'network', 'system', 'excise', 'services', 'other'], section),
    period_from asc, position asc, item_key asc, component asc
