-- An opening balance that leaves many months before the home's first to be billed. A mistyped year looks just so,
-- and would bill them twice.
select
    point_months.pm_id,
    'long_catch_up' as reason,
    concat(
        'billed_until is ', opening_balances.billed_until,
        ', more than three months before the home''s first month, ', strftime(getvariable('first_month'), '%Y-%m')
    ) as detail,
    true as can_release
from point_months
inner join opening_balances on point_months.pod = opening_balances.pod
semi join spans on point_months.pm_id = spans.pm_id
where
    point_months.month < getvariable('first_month')
    and greatest(opening_balances.first_day, opening_balances.supply_start) < add_months(getvariable('first_month'), -3)
