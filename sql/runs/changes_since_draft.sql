-- A source that came after a draft and bears on one of its points. The `new_*` views hold the parts since then.
with points as (
    select pod from run_states
    union
    select pod from lake_contracts
    where
        start_date <= last_day(getvariable('billing_month'))
        and (not getvariable('is_restricted') or pod in (select chosen_points.pod from chosen_points))
),

meter_versions as (
    select
        pod,
        day,
        source_id,
        content,
        false as is_reading
    from hashed_curves
    union all
    select
        pod,
        day,
        source_id,
        content,
        true
    from hashed_registers
),

-- The same figures sent again change nothing, unless they had been cancelled.
repeated_days as (
    select
        meter_versions.pod,
        meter_versions.day,
        meter_versions.is_reading
    from meter_versions
    anti join lake_cancellations on meter_versions.pod = lake_cancellations.pod
    left join new_sources on meter_versions.source_id = new_sources.source_id
    group by meter_versions.pod, meter_versions.day, meter_versions.is_reading
    having min(meter_versions.content) = max(meter_versions.content) and count(new_sources.source_id) < count(*)
),

meter_rows as (
    select
        pod,
        source_id,
        day,
        false as is_reading
    from new_curves
    union all
    select
        pod,
        source_id,
        day,
        true
    from new_registers
),

-- A row changes the closing of the one before it. A new end alone changes nothing before the earlier of the two.
contract_changes as (
    select
        pod,
        source_id,
        case
            when content = lag(content) over versions
                then least(end_date, lag(end_date) over versions)
            else least(start_date, lag(meter_replaced_on) over versions, meter_replaced_on) - 1
        end as first_day
    from hashed_contracts
    window versions as (partition by pod, start_date order by source_id)
),

changes as (
    select
        pod,
        source_id,
        day as first_day,
        if(is_reading, 'readings', 'curves') as kind
    from meter_rows
    anti join repeated_days using (pod, day, is_reading)
    union all
    select
        pod,
        source_id,
        first_day,
        'readings'
    from new_consumptions
    union all
    select
        pod,
        source_id,
        first_day,
        'readings'
    from new_cancellations
    union all
    select
        pod,
        source_id,
        first_day,
        kind
    from new_reopenings
    union all
    select
        pod,
        source_id,
        first_day,
        'contract'
    from contract_changes
    union all
    select
        pod,
        source_id,
        day,
        'charges'
    from new_charges
    union all
    select
        pod,
        source_id,
        getvariable('billing_month'),
        'undated'
    from new_others
),

arrived as (
    select * from changes
    semi join new_sources using (source_id)
    semi join points using (pod)
)

select source_id from arrived
where first_day <= last_day(getvariable('billing_month'))
union all
select arrived.source_id
from arrived
inner join run_states on arrived.pod = run_states.pod
where
    arrived.kind in ('readings', 'curves') and arrived.first_day <= run_states.reads_to
    or arrived.kind = 'readings' and run_states.awaits_reading
limit 1
