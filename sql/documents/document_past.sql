-- What another system billed each customer, within the 18 months that a bill looks back.
-- A month is the customer's if no other held the point in it. One before every contract is the first holder's.
with months as (
    select * from billed_past_months
    where pod in (select batch_invoices.pod from batch_invoices)
    qualify row_number() over (partition by pod, supply_month order by source_id desc) = 1 and cancelled is not true
),

balances as (
    select * from billed_opening_balances
    where pod in (select batch_invoices.pod from batch_invoices)
    qualify row_number() over (partition by pod order by source_id desc) = 1 and cancelled is not true
),

holdings as (
    select
        *,
        start_date = min(start_date) over (partition by pod) as is_first
    from document_holders
),

held as (
    select
        months.*,
        balances.billed_until,
        least(last_day(months.supply_month), balances.billed_until) as period_to,
        any_value(holdings.customer_id) as customer_id
    from months
    left join balances on months.pod = balances.pod
    inner join holdings on months.pod = holdings.pod and months.supply_month <= holdings.end_date
    where
        months.supply_month <= coalesce(balances.billed_until, far_future())
        and (holdings.is_first or holdings.start_date <= least(last_day(months.supply_month), balances.billed_until))
    group by all
    having count(distinct holdings.customer_id) = 1
)

select
    batch_invoices.ordinal,
    held.supply_month as place,
    held.supply_month,
    held.supply_month as period_from,
    held.period_to,
    held.total_wh,
    held.f1_wh,
    held.f2_wh,
    held.f3_wh,
    held.spend_eur
from held
inner join batch_invoices on held.pod = batch_invoices.pod and held.customer_id = batch_invoices.customer_id
-- Only the month of a change of system is billed in part by each.
anti join document_history
    on
        batch_invoices.ordinal = document_history.ordinal
        and held.supply_month = document_history.supply_month
        and held.period_to >= document_history.period_from
where held.supply_month between add_months(batch_invoices.billing_month, -17) and batch_invoices.billing_month
