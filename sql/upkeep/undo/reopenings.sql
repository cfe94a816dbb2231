-- The days of each point that the withdrawn rows bore on, as `point_changes` reckons them for a row that arrives.
with touched as (
    select
        pod,
        source_id,
        day as first_day,
        day as final_day,
        'curves' as kind
    from touched_curves
    union all
    select
        pod,
        source_id,
        day as first_day,
        day as final_day,
        'readings'
    from touched_registers
    union all
    select
        pod,
        source_id,
        first_day,
        day,
        'readings'
    from touched_consumptions
    union all
    select
        pod,
        source_id,
        first_day,
        day,
        'readings'
    from touched_cancellations
    union all
    -- An item dated before the supply is billed on its first day.
    select
        pod,
        source_id,
        day,
        far_future(),
        'charges'
    from touched_charges
    union all
    select
        pod,
        source_id,
        start_date - 1,
        far_future(),
        'contract'
    from withdrawn_contracts
    where heir_id is null
    union all
    -- A released reading is accepted for every month that it bears on, earlier ones too.
    select
        pod,
        source_id,
        null,
        far_future(),
        'readings'
    from touched_releases
    union all
    select
        pod,
        source_id,
        null,
        far_future(),
        'contract'
    from touched_others
)

select
    touched.pod,
    touched.kind,
    coalesce(min(touched.first_day), date '2000-01-01') as first_day,
    max(touched.final_day) as final_day
from touched
semi join withdrawn_sources using (source_id)
group by touched.pod, touched.kind, month_of(touched.first_day)
