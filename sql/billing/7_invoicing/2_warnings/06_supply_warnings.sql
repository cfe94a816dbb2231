-- Supply that no run will bill, and opening balances that no supply takes up: each is said when it is loaded.
-- Then the opening balances that may have days billed twice or never, or a credit left over.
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
),

with_lines as (
    select
        pm_id,
        customer_id
    from owed_lines anti join unchanged_items using (pm_id, customer_id, item_key)
    union all
    select
        pm_id,
        customer_id
    from reversals
),

invoiced as (select * from accounts semi join with_lines using (pm_id, customer_id))

select * exclude (source_id) from found
where
    (select count(run_months.baseline_order) from run_months) = 0
    or source_id in (select new_sources.source_id from new_sources)
union all
-- A point that was left out of the final balances keeps those of the parallel run.
select
    opening_balances.pod,
    'opening_catch_up',
    concat(
        'billed_until is ', opening_balances.billed_until, ', so days before the home''s first month, ',
        strftime(getvariable('first_month'), '%Y-%m'), ', are billed now'
    ),
    as_cents(sum(owed_lines.amount_eur))
from owed_lines
inner join point_months on owed_lines.pm_id = point_months.pm_id
inner join opening_balances on point_months.pod = opening_balances.pod
anti join standing_lines on owed_lines.pm_id = standing_lines.pm_id
where point_months.month < getvariable('first_month')
group by opening_balances.pod, opening_balances.billed_until
union all
select
    pod,
    'opening_ahead',
    concat('billed_until is ', billed_until, ', after the invoice date: nothing is billed until then'),
    null
from opening_balances
where billed_until > getvariable('invoice_date') and supply_start is not null
union all
select
    credit_balances.pod,
    'credit_unsettled',
    concat(
        'the opening credit of ', credit_balances.customer_id, ' changed after the closing bill: ',
        if(credit_balances.credit_eur > 0, 'you owe ', 'they owe '), abs(credit_balances.credit_eur), ' EUR'
    ),
    as_cents(credit_balances.credit_eur)
from credit_balances
anti join invoiced on credit_balances.pod = invoiced.pod and credit_balances.customer_id = invoiced.customer_id
anti join contracts
    on
        credit_balances.pod = contracts.pod
        and credit_balances.customer_id = contracts.customer_id
        and credit_balances.closed_on < contracts.end_date
where credit_balances.credit_eur != 0 and credit_balances.closed_on is not null
