-- Their rows that belong to the month: those without a period, those that touch it, and earlier ones
-- for a point that we too sent an invoice for the past alone. An e-invoice that runs on into a later month
-- is that month's, with a recalculation of this one, if the point has another that ends in this.
with invoiced as (
    select
        pod,
        bool_or(coalesce(period_to < getvariable('billing_month'), true)) as is_corrected,
        min(period_from) as period_from,
        max(period_to) as period_to
    from run_invoices
    where billing_month = getvariable('billing_month')
    group by pod
),

-- Some systems date a period from reading to reading, so that it has a day of the month before or after.
trimmed as (
    select
        their_rows.* replace (
            their_rows.period_from + (
                their_rows.period_from = last_day(their_rows.period_from)
                and their_rows.period_to > their_rows.period_from
                and their_rows.period_from is distinct from invoiced.period_from
            )::integer as period_from,
            their_rows.period_to - (
                dayofmonth(their_rows.period_to) = 1
                and their_rows.period_to > their_rows.period_from + 1
                and their_rows.period_to is distinct from invoiced.period_to
            )::integer as period_to
        ),
        coalesce(invoiced.is_corrected, false) as is_corrected
    from their_rows
    left join invoiced on their_rows.pod = invoiced.pod
    where not getvariable('is_narrowed') or their_rows.pod in (select chosen_points.pod from chosen_points)
)

select
    * exclude (is_corrected),
    coalesce(
        period_from <= last_day(getvariable('billing_month'))
        and (period_to >= getvariable('billing_month') or is_corrected)
        and not (
            is_einvoice and period_to > last_day(getvariable('billing_month'))
            and bool_or(month_of(period_to) = getvariable('billing_month')) over (partition by pod)
        ),
        true
    ) as belongs
from trimmed
