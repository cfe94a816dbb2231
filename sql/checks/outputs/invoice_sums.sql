-- EUR by which an invoice's net, VAT, total and payable amount differ, in all, from what its lines give.
-- An invoice without lines, lines without an invoice, or a missing figure count at least one euro.
with by_rate as (
    select
        invoice_id,
        vat_rate,
        sum(net_eur)::decimal(28, 2) as net_eur
    from line_sums
    group by invoice_id, vat_rate
),

added as (
    select
        invoice_id,
        sum(net_eur) as net_eur,
        sum(round(net_eur * from_percent(vat_rate), 2)) as vat_eur
    from by_rate
    group by invoice_id
)

select
    coalesce(run_invoices.invoice_id, added.invoice_id) as subject,
    coalesce(
        abs(run_invoices.net_eur - added.net_eur)
        + abs(run_invoices.vat_eur - added.vat_eur)
        + abs(run_invoices.total_eur - added.net_eur - added.vat_eur)
        + abs(
            run_invoices.payable_eur + coalesce(run_invoices.credit_before_eur - run_invoices.credit_after_eur, 0)
            - added.net_eur - if(run_invoices.split_payment, 0, added.vat_eur)
        ),
        greatest(abs(run_invoices.net_eur), abs(added.net_eur), 1)
    ) as measure
from run_invoices
full outer join added on run_invoices.invoice_id = added.invoice_id
where measure != 0
