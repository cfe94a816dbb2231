-- A deposit for each unbroken run of a supply's days without direct debit. The first of them with an amount
-- charges it, and the same amount is returned on the supply's last day, or on the first day of direct debit.
--
-- No edit of a row changes what was paid before the first day billed here. That is what the opening balance says;
-- without one, it is assumed from the row as it stood at the home's first issue.
with depositors as (
    select pod from lake_contracts
    where bears_deposit(payment, deposit_eur)
    union
    select pod from opening_balances
    where deposit_held_eur > 0
),

first_seen as (
    select
        pod,
        start_date,
        arg_max(struct_pack(payment, deposit_eur, power_kw), source_id) as terms
    from lake_contracts
    semi join depositors using (pod)
    where source_id <= getvariable('first_issue_source_id') and cancelled is not true
    group by pod, start_date
),

contract_rows as (
    select
        contracts.pod,
        contracts.offer,
        contracts.start_date,
        contracts.end_date,
        contracts.supply_start,
        contracts.supply_end,
        struct_pack(contracts.payment, contracts.deposit_eur, contracts.power_kw) as terms,
        coalesce(first_seen.terms, struct_pack(contracts.payment, contracts.deposit_eur, contracts.power_kw))
            as first_terms,
        -- The home's first month may be the second half of a two-month bill.
        coalesce(opening_balances.first_day, add_months(getvariable('first_month'), case
            when offers.billing_months = 2
                then -(abs(date_diff('month', contracts.activated_on, getvariable('first_month'))) % 2)
            else 0
        end)) as first_day_here,
        -- A supply that was loaded from the day of the move is as old as its activation.
        if(
            contracts.start_date = contracts.supply_start and contracts.start_date = first_day_here
            and getvariable('format_version') > 1,
            contracts.activated_on,
            contracts.start_date
        ) as began_on,
        if(contracts.supply_start = opening_balances.supply_start, opening_balances.deposit_held_eur, null) as held_eur,
        opening_balances.deposit_paid_on
    from contracts
    semi join depositors on contracts.pod = depositors.pod
    left join first_seen on contracts.pod = first_seen.pod and contracts.start_date = first_seen.start_date
    left join opening_balances on contracts.pod = opening_balances.pod
    left join offers on contracts.offer = offers.offer
),

stated as (
    select
        pod,
        supply_start,
        supply_end,
        held_eur,
        coalesce(any_value(deposit_paid_on), least(min(began_on), first_day_here - 1)) as start_date,
        first_day_here - 1 as end_date,
        -- These go by the row on the last day billed elsewhere, or else by the first row.
        arg_max(bears_deposit(first_terms.payment, first_terms.deposit_eur), contract_rows.start_date)
        filter (where contract_rows.start_date < first_day_here or contract_rows.start_date = supply_start)
            as bore_deposit,
        min(began_on) < first_day_here and bore_deposit
        and not coalesce(bool_or(terms.deposit_eur > 0 and contract_rows.end_date >= first_day_here), false)
            as was_waived
    from contract_rows
    where held_eur is not null
    group by pod, supply_start, supply_end, held_eur, first_day_here
),

periods as (
    select
        pod,
        supply_start,
        supply_end,
        start_date,
        end_date,
        held_eur as deposit_eur,
        'opening' as origin
    from stated
    where held_eur > 0 or was_waived
    union all by name
    select
        pod,
        supply_start,
        supply_end,
        offer,
        first_terms.power_kw,
        began_on as start_date,
        least(contract_rows.end_date, first_day_here - 1) as end_date,
        if(terms.deposit_eur = 0, 0, coalesce(first_terms.deposit_eur, terms.deposit_eur)) as deposit_eur,
        'assumed' as origin
    from contract_rows
    where held_eur is null and began_on < first_day_here and bears_deposit(first_terms.payment, first_terms.deposit_eur)
    union all by name
    select
        contract_rows.pod,
        contract_rows.supply_start,
        contract_rows.supply_end,
        contract_rows.offer,
        contract_rows.terms.power_kw,
        contract_rows.terms.deposit_eur,
        contract_rows.end_date,
        greatest(contract_rows.start_date, contract_rows.first_day_here) as start_date,
        'charged' as origin
    from contract_rows
    left join stated on contract_rows.pod = stated.pod and contract_rows.supply_start = stated.supply_start
    where
        contract_rows.end_date >= contract_rows.first_day_here
        -- What the other system held in spite of direct debit stays until the closing.
        and (
            bears_deposit(contract_rows.terms.payment, contract_rows.terms.deposit_eur)
            or stated.held_eur > 0 and not stated.bore_deposit
        )
),

priced as (
    select
        periods.*,
        coalesce(offers.asks_deposit, false) or periods.deposit_eur is not null as is_asked,
        coalesce(periods.deposit_eur, case
            when periods.power_kw > offers.deposit_up_to_kw then null
            else coalesce(offers.deposit_eur, offers.deposit_eur_per_kw * periods.power_kw)
        end)::decimal(18, 2) as due_eur,
        case
            when periods.origin = 'opening' then 'the opening balance'
            when periods.deposit_eur is not null then 'the contract'
            else offers.source
        end as due_source,
        coalesce(lag(periods.end_date) over supply + 1 != periods.start_date, true) as starts_run
    from periods
    left join offers on periods.offer = offers.offer
    window supply as (partition by periods.pod, periods.supply_start order by periods.start_date)
),

runs as (
    select
        *,
        max(start_date) filter (where starts_run) over (partition by pod, supply_start order by start_date) as run_start
    from priced
),

held as (
    select
        pod,
        supply_start,
        coalesce(min(start_date) filter (where due_eur is not null), min(start_date) filter (where is_asked))
            as charged_on,
        least(max(end_date) + 1, supply_end) as returned_on,
        arg_min(due_eur, start_date) as amount_eur,
        arg_min(due_source, start_date) filter (where due_eur is not null) as source,
        arg_min(origin, start_date) filter (where due_eur is not null) as origin
    from runs
    group by pod, supply_start, run_start, supply_end
    having bool_or(is_asked)
),

legal_rates as (
    select
        rate.key as first_day,
        rate.value as yearly_percent,
        coalesce(lead(rate.key) over (order by rate.key), far_future()) as next_day
    from (
        select unnest(map_entries(getvariable('deposit_interest_percent')::map (date, decimal(6, 4)))) as rate
    ) as entries
)

-- Interest runs from the day of the charge to the day before the return.
select
    held.*,
    interest_on(held.amount_eur, sum(
        legal_rates.yearly_percent
        * greatest(least(held.returned_on, legal_rates.next_day) - greatest(held.charged_on, legal_rates.first_day), 0)
    )) as interest_eur,
    min(legal_rates.first_day) as interest_from
from held
left join legal_rates on held.returned_on < far_future()
group by held.pod, held.supply_start, held.charged_on, held.returned_on, held.amount_eur, held.source, held.origin
