-- A row for each point-month, reason and subject, and whether an operator has accepted it.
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
    from settlement_faults
    union all by name
    from figure_faults
    union all by name
    from past_month_faults
),

by_reason as (
    select
        pm_id,
        reason,
        subject,
        array_to_string(list_sort(list_distinct(list(detail))), '; ') as detail,
        coalesce(bool_and(can_release), false) as can_release
    from found
    group by pm_id, reason, subject
)

select
    by_reason.*,
    point_months.pod,
    point_months.month as supply_month,
    arg_max(standing_releases.released_by || ': ' || standing_releases.why, standing_releases.source_id) as release
from by_reason
inner join point_months on by_reason.pm_id = point_months.pm_id
left join standing_releases
    on
        point_months.pod = standing_releases.pod
        and by_reason.can_release
        -- A fault is accepted once, for every month that it bears on. Energy above the power is a month's own.
        and (point_months.month = standing_releases.supply_month or by_reason.reason != 'above_power')
        and coalesce(
            by_reason.subject = standing_releases.subject,
            by_reason.reason = standing_releases.reason
            and standing_releases.detail in (by_reason.detail, by_reason.subject)
        )
group by all
