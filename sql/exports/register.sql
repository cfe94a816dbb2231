-- The `register` export: a row for each issued invoice and each of its VAT rates and natures, in the order of issue.
-- The invoice's own figures stand on its first row alone, so that every column adds up.
with by_rate as (
    select
        run_id,
        invoice_id,
        vat_rate,
        vat_nature,
        sum(amount_eur)::decimal(18, 2) as taxable_eur,
        vat_on(taxable_eur, vat_rate) as vat_eur
    from run_lines
    group by run_id, invoice_id, vat_rate, vat_nature
),

placed as (
    select
        *,
        row_number() over (partition by run_id, invoice_id order by vat_rate desc, vat_nature asc) as place
    from by_rate
)

select
    dated.number,
    dated.date,
    dated.document,
    dated.customer_id,
    dated.name,
    dated.vat_number,
    dated.tax_code,
    dated.pod,
    placed.vat_rate,
    placed.vat_nature,
    placed.taxable_eur,
    placed.vat_eur,
    dated.split_payment,
    case when placed.place = 1 then dated.total_eur end as total_eur,
    case when placed.place = 1 then dated.stamp_duty_eur end as stamp_duty_eur,
    strftime(dated.billing_month, '%Y-%m') as billing_month,
    dated.invoice_id
from declared_invoices as dated
inner join placed on dated.run_id = placed.run_id and dated.invoice_id = placed.invoice_id
order by dated.run_order, length(dated.number), dated.number, placed.place
