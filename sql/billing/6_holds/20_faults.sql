-- A row for each point-month and reason, and whether an operator has accepted it.
with found as (
    from contract_faults
    union all by name
    from tariff_faults
    union all by name
    from meter_faults
    union all by name
    from item_faults
    union all by name
    from opening_faults
    union all by name
    from figure_faults
),

by_reason as (
    select
        pm_id,
        reason,
        array_to_string(list_sort(list_distinct(list(detail))), '; ') as detail,
        coalesce(bool_and(can_release), false) as can_release
    from found
    group by pm_id, reason
)

select
    by_reason.*,
    point_months.pod,
    point_months.month as supply_month,
    arg_max(lake_releases.released_by || ': ' || lake_releases.why, lake_releases.source_id) as release
from by_reason
inner join point_months on by_reason.pm_id = point_months.pm_id
left join lake_releases
    on
        point_months.pod = lake_releases.pod
        -- A reading is accepted once, for every month that it bears on.
        and (point_months.month = lake_releases.supply_month or by_reason.reason != 'above_power')
        and by_reason.reason = lake_releases.reason
        and by_reason.detail = lake_releases.detail
        and by_reason.can_release
group by all
