-- The point-months that something new or unfinished bears on, with a row for each cause.
with whole_months as (
    select month from run_months
    where reprice_all
),

month_changes as (
    select * from shared_changes
    union all
    select
        month,
        null as cause,
        '' as key
    from whole_months
),

reasons as (
    select
        contracts.pod,
        contracts.bucket,
        month_changes.month,
        month_changes.cause
    from month_changes
    inner join contracts
        on month_changes.month <= contracts.end_date and last_day(month_changes.month) >= contracts.start_date
    left join offers on contracts.offer = offers.offer
    where
        (
            month_changes.month >= getvariable('first_month')
            or offers.billing_months = 2
            or contracts.pod in (select opening_balances.pod from opening_balances)
        )
        and month_changes.key in ('', if(month_changes.cause in ('offer', 'index'), contracts.offer, contracts.area))
    union all
    select
        charges.pod,
        charges.bucket,
        charges.month,
        null
    from charges
    semi join month_changes using (month)
    union all
    -- A contract may have been withdrawn since the month was issued.
    select
        issued_states.pod,
        issued_states.bucket,
        issued_states.supply_month,
        null
    from issued_states
    semi join whole_months on issued_states.supply_month = whole_months.month
    union all
    -- A reading opens the next month too, and may be false beside those of the next three.
    select
        point_changes.pod,
        point_changes.bucket,
        run_months.month,
        point_changes.kind
    from point_changes
    inner join run_months
        on
            month_of(point_changes.first_day) <= run_months.month
            and add_months(month_of(point_changes.final_day), if(point_changes.kind = 'readings', 3, 0))
            >= run_months.month
            and point_changes.commit_seq > run_months.baseline_seq
    union all
    select
        open_states.pod,
        open_states.bucket,
        open_states.supply_month,
        point_changes.kind
    from open_states
    inner join run_months on open_states.supply_month = run_months.month
    inner join
        point_changes
        on open_states.pod = point_changes.pod and run_months.baseline_seq < point_changes.commit_seq
    where
        (point_changes.kind = 'readings' and open_states.awaits_reading and open_states.readings_digest is null)
        or (
            point_changes.kind in ('readings', 'curves')
            and point_changes.first_day <= open_states.reads_to
            and point_changes.final_day >= open_states.reads_from
        )
    union all
    select
        open_states.pod,
        open_states.bucket,
        open_states.supply_month,
        null
    from open_states
    semi join run_months on open_states.supply_month = run_months.month
    where open_states.must_revisit
),

-- What a month takes of an allowance, or puts off under an instalment, bears on the offer's later months.
followers as (
    select reasons.* replace (run_months.month as month)
    from contracts
    semi join offers on contracts.offer = offers.offer and offers.counts_earlier_months
    inner join reasons on contracts.pod = reasons.pod and reasons.month >= month_of(contracts.offer_start)
    inner join run_months on reasons.month < run_months.month and contracts.offer_end >= run_months.month
    union all
    -- A run of an old month stops at that month, and leaves its followers to the next run that reaches them.
    select
        contracts.pod,
        contracts.bucket,
        run_months.month,
        null
    from contracts
    semi join offers on contracts.offer = offers.offer and offers.counts_earlier_months
    inner join issued_states
        on contracts.pod = issued_states.pod and issued_states.supply_month >= month_of(contracts.offer_start)
    inner join run_months
        on
            issued_states.supply_month < run_months.month
            and issued_states.run_order > run_months.baseline_order
            and contracts.offer_end >= run_months.month
)

select distinct * from (
    from reasons
    union all
    from followers
) as changed
where not getvariable('is_narrowed') or pod in (select chosen_points.pod from chosen_points)
