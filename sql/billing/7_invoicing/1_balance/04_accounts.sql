-- A row for each point-month and customer that may get lines: their invoice, and why the month is recalculated.
-- A run makes one invoice for each point and customer.
with present as (
    select
        pm_id,
        customer_id
    from spans
    union
    select
        pm_id,
        customer_id
    from one_off_lines
    union
    select
        pm_id,
        customer_id
    from reversals
),

recalculated as (
    select
        pm_id,
        bool_or(estimated and component = 'energy') as was_estimated
    from reversals
    group by pm_id
)

select
    present.pm_id,
    present.customer_id,
    point_months.pod,
    point_months.month,
    concat_ws(
        '-', strftime(getvariable('billing_month'), '%Y%m'), getvariable('round'), point_months.pod,
        dense_rank() over (partition by point_months.pod order by present.customer_id)
    ) as invoice_id,
    recalculated.pm_id is not null as is_recalculated,
    coalesce(
        if(
            recalculated.was_estimated,
            replace(point_months.cause, 'meter_data', 'estimate_replaced'),
            point_months.cause
        ),
        'review'
    ) as cause
from present
inner join point_months on present.pm_id = point_months.pm_id
left join recalculated on present.pm_id = recalculated.pm_id
