-- A row for each candidate month and contract row in it, without the days that another system billed.
-- A customer's month is the first half of a two-month bill if the offer that ends the month says so and goes on
-- into the next one.
with days as (
    select
        candidates.pod,
        candidates.month,
        contracts.start_date as contract_start,
        contracts.customer_id,
        greatest(contracts.start_date, candidates.month, opening_balances.first_day) as first_day,
        least(contracts.end_date, last_day(candidates.month)) as final_day,
        coalesce(offers.billing_months, 1) = 2
        and date_diff('month', contracts.activated_on, candidates.month) % 2 = 0
        and contracts.offer_end > last_day(candidates.month) as goes_on
    from candidates
    inner join contracts
        on
            candidates.pod = contracts.pod
            and candidates.month <= contracts.end_date
            and last_day(candidates.month) >= contracts.start_date
    left join offers on contracts.offer = offers.offer
    left join opening_balances on candidates.pod = opening_balances.pod
),

first_halves as (
    select
        pod,
        month,
        customer_id
    from days
    group by pod, month, customer_id
    having arg_max(goes_on, contract_start)
)

select
    days.* exclude (goes_on),
    first_halves.pod is not null as is_first_half
from days
left join first_halves using (pod, month, customer_id)
where first_day <= final_day
