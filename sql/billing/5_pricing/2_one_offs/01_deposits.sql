-- A deposit for each unbroken run of a supply's rows that are not paid by direct debit. Its first row
-- with an amount charges it. It is returned on the supply's last day, or on the first day of direct debit.
with paying_otherwise as (
    select
        contracts.pod,
        contracts.start_date,
        contracts.end_date,
        contracts.supply_start,
        contracts.supply_end,
        coalesce(offers.asks_deposit, false) or contracts.deposit_eur is not null as is_asked,
        coalesce(contracts.deposit_eur, case
            when contracts.power_kw > offers.deposit_up_to_kw then null
            else coalesce(offers.deposit_eur, offers.deposit_eur_per_kw * contracts.power_kw)
        end)::decimal(18, 2) as amount_eur,
        if(contracts.deposit_eur is null, offers.source, 'the contract') as source,
        coalesce(lag(contracts.end_date) over supply + 1 != contracts.start_date, true) as starts_run
    from contracts
    left join offers on contracts.offer = offers.offer
    where contracts.payment != 'sdd'
    window supply as (partition by contracts.pod, contracts.supply_start order by contracts.start_date)
),

runs as (
    select
        *,
        max(start_date) filter (where starts_run) over (partition by pod order by start_date) as run_start
    from paying_otherwise
)

select
    pod,
    coalesce(min(start_date) filter (where runs.amount_eur is not null), min(start_date) filter (where is_asked))
        as charged_on,
    least(max(end_date) + 1, supply_end) as returned_on,
    arg_min(runs.amount_eur, start_date) as amount_eur,
    arg_min(source, start_date) filter (where runs.amount_eur is not null) as source
from runs
group by pod, run_start, supply_end
having bool_or(is_asked)
