-- The points whose invoices for the month differ most from those of the month before.
with invoiced as (
    select
        pod,
        kwh,
        total_eur,
        true as is_current,
        true as is_in_run
    from run_invoices
    union all
    select
        pod,
        kwh,
        total_eur,
        billing_month = getvariable('billing_month') as is_current,
        false as is_in_run
    from past_invoices
),

largest as (
    select
        pod,
        sum(kwh) filter (where is_current) as current_kwh,
        sum(kwh) filter (where not is_current) as previous_kwh,
        sum(total_eur) filter (where is_current) as current_eur,
        sum(total_eur) filter (where not is_current) as previous_eur,
        current_eur - previous_eur as change_eur
    from invoiced
    group by pod
    having bool_or(is_in_run) and change_eur != 0
    order by abs(change_eur) desc, pod asc
    limit 10
),

customers as (
    select
        pod,
        min(coalesce(name, customer_id)) as customer,
        bool_or(estimated) as estimated
    from run_invoices
    semi join largest using (pod)
    group by pod
)

select
    largest.*,
    customers.customer,
    customers.estimated
from largest
inner join customers on largest.pod = customers.pod
order by abs(largest.change_eur) desc, largest.pod asc
