-- materialized: view
-- The lines to compare: those of the month's invoices, or those for the months that their table states.
select run_lines.*
from run_lines
left join theirs on run_lines.pod = theirs.pod and theirs.goes_by_period
where
    (not getvariable('is_narrowed') or run_lines.pod in (select chosen_points.pod from chosen_points))
    and if(
        theirs.pod is null,
        run_lines.billing_month = getvariable('billing_month'),
        run_lines.supply_month between month_of(theirs.period_from) and theirs.period_to
    )
