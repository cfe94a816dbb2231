-- Each customer's consumption by month, as it was known when the invoice was made: 18 months at most.
with known as (
    select * from issued_usage semi join batch_invoices using (pod)
    union all by name
    select * from run_usage semi join batch_invoices using (pod)
),

-- A month billed again without usage is one whose supply was withdrawn.
versions as (
    select pod, supply_month, run_order from known
    union all
    select pod, supply_month, run_order from issued_states semi join batch_invoices using (pod) where state = 'billed'
    union all
    select pod, supply_month, run_order from run_states semi join batch_invoices using (pod) where state = 'billed'
),

latest as (
    select pod, supply_month, max(run_order) as run_order from versions group by pod, supply_month
)

select
    batch_invoices.ordinal,
    known.supply_month as place,
    known.supply_month,
    min(known.period_from) as period_from,
    max(known.period_to) as period_to,
    sum(known.total_wh)::bigint as total_wh,
    sum(known.f1_wh)::bigint as f1_wh,
    sum(known.f2_wh)::bigint as f2_wh,
    sum(known.f3_wh)::bigint as f3_wh,
    max(known.peak_w) as peak_w,
    bool_or(known.is_single_register) as is_single_register,
    bool_or(known.estimated) as estimated,
    bool_or(known.curve_wh > 0) as has_curve
from known
semi join latest
    on known.pod = latest.pod and known.supply_month = latest.supply_month and known.run_order = latest.run_order
inner join batch_invoices on known.pod = batch_invoices.pod and known.customer_id = batch_invoices.customer_id
where known.supply_month between add_months(batch_invoices.billing_month, -17) and batch_invoices.billing_month
group by batch_invoices.ordinal, known.supply_month
