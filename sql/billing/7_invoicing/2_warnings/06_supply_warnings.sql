-- Supply that no run will bill, and opening balances that no supply takes up. Each is said when it is loaded.
with first_days as (
    select
        pod,
        min(start_date) as first_day,
        max(source_id) as source_id
    from contracts
    group by pod
),

first_halves as (
    select distinct pod from spans
    where month < getvariable('first_month')
),

found as (
    select
        first_days.pod,
        first_days.source_id,
        'earlier_supply' as code,
        concat(
            'supply began on ',
            first_days.first_day,
            '; months before ',
            strftime(getvariable('first_month'), '%Y-%m'),
            ' are left alone',
            if(first_halves.pod is null, '', ', except the first half of its two-month bill, which is billed now')
        ) as detail,
        null::bigint as stake_cents
    from first_days
    anti join opening_balances on first_days.pod = opening_balances.pod
    anti join point_months on first_days.pod = point_months.pod and point_months.month = month_of(first_days.first_day)
    left join first_halves on first_days.pod = first_halves.pod
    where first_days.first_day < getvariable('first_month')
    union all
    select
        opening_balances.pod,
        greatest(opening_balances.source_id, first_days.source_id),
        'opening_balance_unused',
        case
            when first_days.pod is null then 'the point has an opening balance and no contract'
            else
                concat(
                    'no supply goes on after ', opening_balances.billed_until,
                    ', so the registers, deposit and credit of its opening balance are not settled here'
                )
        end,
        as_cents(coalesce(opening_balances.deposit_held_eur, 0) + coalesce(opening_balances.credit_eur, 0))
    from opening_balances
    left join first_days on opening_balances.pod = first_days.pod
    where
        opening_balances.supply_start is null
        and (
            first_days.pod is null or opening_balances.total_wh is not null
            or opening_balances.deposit_held_eur > 0 or opening_balances.credit_eur > 0
        )
)

select * exclude (source_id) from found
where
    (select count(run_months.baseline_order) from run_months) = 0
    or source_id in (select new_sources.source_id from new_sources)
