-- The first meter row of a later month that a draft's point-months depend on.
with later_rows as (
    select
        pod,
        day,
        day as first_day,
        source_id,
        false as is_reading
    from lake_curves
    union all
    select
        pod,
        day,
        day as first_day,
        source_id,
        true
    from lake_registers
    union all
    select
        pod,
        day,
        first_day,
        source_id,
        true
    from lake_consumptions
    union all
    select
        pod,
        day,
        first_day,
        source_id,
        true
    from lake_cancellations
),

arrived as (
    select * from later_rows semi join new_sources using (source_id)
)

select source_id from arrived
where first_day <= last_day(getvariable('billing_month'))
union all
select arrived.source_id
from arrived
inner join run_states on arrived.pod = run_states.pod
where arrived.first_day <= run_states.reads_to or arrived.is_reading and run_states.awaits_reading
limit 1
