-- The current one-off items, each with the contract row that pays it: the last one started by its date, among
-- those of the customer whom it names. An item dated before any supply waits for the first day of it.
-- One with an `obstacle` is not billed.
with latest as (
    select * from lake_charges
    qualify row_number() over (partition by pod, day, item, reference order by source_id desc) = 1
),

paid_by as (
    select
        latest.* replace (contracts.customer_id as customer_id),
        latest.customer_id as named_customer,
        contracts.start_date as contract_start,
        contracts."use",
        contracts.supply_end,
        greatest(latest.day, min(contracts.start_date) over item) as due_day
    from latest
    inner join contracts on latest.pod = contracts.pod
    window item as (partition by latest.pod, latest.day, latest.item, latest.reference)
    qualify row_number() over (
        item
        order by
            latest.customer_id is distinct from contracts.customer_id,
            contracts.start_date > latest.day,
            abs(contracts.start_date - latest.day)
    ) = 1
)

select
    paid_by.* exclude (named_customer, "use", supply_end),
    month_of(paid_by.due_day) as month,
    case
        when paid_by.named_customer != paid_by.customer_id then paid_by.named_customer || ' never held the point'
        when paid_by.due_day <= opening_balances.billed_until then 'the old system billed that day'
        when paid_by.item != 'tv_licence' or paid_by.amount_eur <= 0 or getvariable('format_version') = 1 then null
        when paid_by."use" != 'resident' then 'only a resident can owe it'
        when paid_by.supply_end < month_of(paid_by.day) then 'the supply ended on ' || paid_by.supply_end
    end as obstacle
from paid_by
left join opening_balances on paid_by.pod = opening_balances.pod
