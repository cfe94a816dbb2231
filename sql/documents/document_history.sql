-- Each customer's consumption by month, as it was known when the invoice was made: 18 months at most.
with all_usage as (
    from issued_usage
    union all by name
    from run_usage
),

all_states as (
    from issued_states
    union all by name
    from run_states
),

known as (
    select all_usage.*
    from all_usage
    semi join batch_invoices on all_usage.pod = batch_invoices.pod
),

-- A month billed again without usage is one whose supply was withdrawn.
versions as (
    select
        pod,
        supply_month,
        run_order
    from known
    union all
    select
        all_states.pod,
        all_states.supply_month,
        all_states.run_order
    from all_states
    semi join batch_invoices on all_states.pod = batch_invoices.pod
    where all_states.state = 'billed'
),

latest as (
    select
        pod,
        supply_month,
        max(run_order) as run_order
    from versions
    group by pod, supply_month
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
