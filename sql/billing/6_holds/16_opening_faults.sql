-- Opening balances that look mistyped. A wrong year leaves many months before the home's first to be billed twice.
select
    point_months.pm_id,
    'long_catch_up' as reason,
    concat(
        'billed_until is ', opening_balances.billed_until,
        ', more than three months before the home''s first month, ', strftime(getvariable('first_month'), '%Y-%m')
    ) as detail,
    true as can_release,
    null::varchar as subject
from point_months
inner join opening_balances on point_months.pod = opening_balances.pod
semi join spans on point_months.pm_id = spans.pm_id
where
    point_months.month < getvariable('first_month')
    and greatest(opening_balances.first_day, opening_balances.supply_start) < add_months(getvariable('first_month'), -3)
union all
select
    spans.pm_id,
    'absurd_amount',
    concat(
        'the opening balance has a credit of ', opening_balances.credit_eur, ' EUR, where at most ',
        largest_item_eur(spans."use"), ' is expected. Load it again in euro, or release if it is true'
    ),
    true,
    'opening credit ' || opening_balances.credit_eur
from spans
inner join opening_balances on spans.pod = opening_balances.pod and spans.customer_id = opening_balances.customer_id
where
    opening_balances.credit_eur > largest_item_eur(spans."use")
