-- What became of each point-month, and what a later run must watch for it.
-- `measured_wh` is its energy before profiling and pricing, for the checks.
with billed as (
    select distinct
        pod,
        supply_month
    from written_lines
),

held as (
    select distinct pm_id from holds
),

waiting as (
    select distinct pm_id from deferrals
    where waits
),

measured as (
    select
        pm_id,
        sum(energy_wh)::bigint as energy_wh
    from (
        select
            pm_id,
            curve_wh as energy_wh
        from segment_usage
        union all
        select
            pm_id,
            f1_wh + f2_wh + f3_wh + f0_wh
        from gap_energy
    ) as pieces
    group by pm_id
)

select
    point_months.pod,
    point_months.bucket,
    point_months.month as supply_month,
    case
        when held.pm_id is not null then 'held'
        when billed.pod is not null then 'billed'
        when waiting.pm_id is not null then 'deferred'
        else 'nothing_owed'
    end as state,
    measured.energy_wh as measured_wh,
    point_months.is_whole_month,
    -- A run for chosen points moves no month's baseline, so the next full run looks at its points again.
    held.pm_id is not null or waiting.pm_id is not null or getvariable('is_restricted') as must_revisit,
    gap_months.pm_id is not null and coalesce(not reading_reach.covers_all_days or reading_reach.may_be_disproved, true)
        as awaits_reading,
    reading_reach.reads_from,
    reading_reach.reads_to,
    coalesce(
        must_revisit or awaits_reading
        or reading_reach.reads_from < point_months.month - 1 or reading_reach.reads_to > last_day(point_months.month),
        false
    ) as is_open,
    reading_reach.readings_digest,
    getvariable('run_order')::integer as run_order
from point_months
left join billed on point_months.pod = billed.pod and point_months.month = billed.supply_month
left join held on point_months.pm_id = held.pm_id
left join waiting on point_months.pm_id = waiting.pm_id
left join measured on point_months.pm_id = measured.pm_id
left join gap_months on point_months.pm_id = gap_months.pm_id
-- An opening settlement rests on readings even where curves cover the month.
left join opening_balances
    on
        point_months.pod = opening_balances.pod
        and point_months.month = month_of(opening_balances.first_day)
        and opening_balances.total_wh is not null
left join reading_reach on if(opening_balances.pod is null, gap_months.pm_id, point_months.pm_id) = reading_reach.pm_id
