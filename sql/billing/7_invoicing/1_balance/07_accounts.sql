-- A row for each point-month and customer that may get lines: their invoice, and why the month is recalculated.
-- A run makes one invoice for each point and customer, apart from the credit notes of reissues.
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
    union
    select
        pm_id,
        customer_id
    from restated_lines
),

-- A month whose reversal is on a credit note of its own is billed as if for the first time.
taken_back as (
    select
        pm_id,
        estimated and component = 'energy' as was_estimated,
        false as is_restated
    from reversals
    where credit_note_id is null
    union all
    select
        pm_id,
        false,
        true
    from restated_lines
    where credit_note_id is null and kind = 'reversal'
),

recalculated as (
    select
        pm_id,
        bool_or(was_estimated) as was_estimated,
        bool_or(is_restated) as is_restated
    from taken_back
    group by pm_id
)

select
    present.pm_id,
    present.customer_id,
    point_months.pod,
    point_months.month,
    invoice_id_of(point_months.pod, dense_rank() over (partition by point_months.pod order by present.customer_id))
        as invoice_id,
    recalculated.pm_id is not null as is_recalculated,
    coalesce(
        if(
            recalculated.was_estimated,
            replace(point_months.cause, 'meter_data', 'estimate_replaced'),
            point_months.cause
        ),
        if(recalculated.is_restated, 'reissue', 'review')
    ) as cause
from present
inner join point_months on present.pm_id = point_months.pm_id
left join recalculated on present.pm_id = recalculated.pm_id
