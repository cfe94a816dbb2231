-- materialized: view
-- The credit that each customer has at each point: what they brought from another system, and what invoices have
-- put aside or used since. `closed_on` is the last end of supply that a closing bill has been issued for.
with movements as (
    select
        pod,
        customer_id,
        credit_eur,
        null::date as closed_on
    from opening_balances
    where credit_eur != 0
    union all
    select
        pod,
        customer_id,
        credit_after_eur - credit_before_eur,
        supply_end
    from issued_invoices
    where credit_after_eur != credit_before_eur or is_closing
)

select
    pod,
    customer_id,
    sum(credit_eur) as credit_eur,
    max(closed_on) as closed_on
from movements
group by pod, customer_id
