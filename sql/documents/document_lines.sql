-- The invoices' lines in the order of the bill, each reversal with the invoice that it takes back.
with own_lines as (
    select
        run_lines.*,
        batch_invoices.ordinal
    from run_lines
    inner join batch_invoices on run_lines.invoice_id = batch_invoices.invoice_id
),

reversed as (
    select
        issued_invoices.invoice_id,
        issued_invoices.number,
        issued_invoices.date
    from issued_invoices
    semi join own_lines on issued_invoices.invoice_id = own_lines.reverses_invoice_id
)

select
    own_lines.ordinal,
    own_lines.supply_month,
    own_lines.kind,
    own_lines.section,
    own_lines.component,
    own_lines.band,
    own_lines.quantity,
    own_lines.unit,
    own_lines.unit_price_eur,
    own_lines.amount_eur,
    own_lines.vat_rate,
    own_lines.vat_nature,
    own_lines.intent_protocol,
    own_lines.intent_date,
    own_lines.estimated,
    own_lines.provisional,
    own_lines.is_restated,
    own_lines.description,
    own_lines.period_from,
    own_lines.period_to,
    own_lines.cause,
    own_lines.prescribed,
    own_lines.offer,
    own_lines.quota,
    own_lines.item_key,
    own_lines.metered_wh,
    reversed.number as reversed_number,
    reversed.date as reversed_date,
    row_number() over (
        partition by own_lines.ordinal
        order by
            own_lines.supply_month asc, own_lines.kind desc,
            list_position(['sales', 'network', 'system', 'excise', 'services', 'other'], own_lines.section) asc,
            own_lines.period_from asc, own_lines.position asc, own_lines.item_key asc, own_lines.component asc
    ) as place
from own_lines
left join reversed on own_lines.reverses_invoice_id = reversed.invoice_id
order by own_lines.ordinal, place
