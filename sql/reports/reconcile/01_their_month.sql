-- Their rows that belong to the month: those without a period, those that touch it, and earlier ones
-- for a point that we too sent an invoice for the past alone.
with corrected as (
    select distinct pod from run_invoices
    where
        billing_month = getvariable('billing_month')
        and coalesce(period_to < getvariable('billing_month'), true)
)

select
    *,
    coalesce(
        period_from <= last_day(getvariable('billing_month'))
        and (period_to >= getvariable('billing_month') or pod in (select corrected.pod from corrected)),
        true
    ) as belongs
from their_rows
where not getvariable('is_narrowed') or pod in (select chosen_points.pod from chosen_points)
