-- The issued months of which real readings now say something else, however far off the new reading is.
-- needs: judged_points
-- needs: issued_states
-- columns: pod varchar, bucket smallint, month date
with issued as (
    select
        pod,
        bucket,
        supply_month as month,
        arg_max_null(readings_digest, run_order) as readings_digest
    from issued_states
    semi join judged_points using (pod)
    where supply_month in (select run_months.month from run_months)
    group by pod, bucket, supply_month
),

-- Format 1 stored no digest, and used readings that no longer count. The months of such an interval move together.
reopened as (
    select reading_intervals.*
    from reading_intervals
    semi join changed_months
        on
            reading_intervals.pod = changed_months.pod
            and changed_months.month between month_of(reading_intervals.from_day + 1) and reading_intervals.to_day
    where reading_intervals.to_position > reading_intervals.from_position + 1 and not is_format_1()
)

select
    issued.pod,
    issued.bucket,
    issued.month
from issued
left join month_digests on issued.pod = month_digests.pod and issued.month = month_digests.month
where issued.readings_digest != coalesce(month_digests.readings_digest, 0)
union all
select
    issued.pod,
    issued.bucket,
    issued.month
from issued
semi join reopened
    on issued.pod = reopened.pod and issued.month between month_of(reopened.from_day + 1) and reopened.to_day
where issued.readings_digest is null
