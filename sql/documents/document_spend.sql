-- What each customer has been invoiced over the twelve billing months that end with the invoice's.
with invoiced as (
    select
        pod,
        customer_id,
        billing_month,
        total_eur,
        0 as ordinal
    from issued_invoices
    union all
    select
        pod,
        customer_id,
        billing_month,
        total_eur,
        ordinal
    from run_invoices
)

select
    batch_invoices.ordinal,
    1 as place,
    min(invoiced.billing_month) as first_month,
    sum(invoiced.total_eur) as total_eur
from batch_invoices
inner join invoiced on batch_invoices.pod = invoiced.pod and batch_invoices.customer_id = invoiced.customer_id
where
    invoiced.billing_month between add_months(batch_invoices.billing_month, -11) and batch_invoices.billing_month
    and invoiced.ordinal <= batch_invoices.ordinal  -- a reissue makes two in one run
group by batch_invoices.ordinal
