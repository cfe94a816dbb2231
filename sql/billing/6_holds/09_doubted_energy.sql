-- The energy that has to be compared with its point's history: a leap of the registers that a month would take a
-- share of, else a month far above its declared use. What was issued with the same energy is not doubted again.
with leapt as (
    select
        month_totals.pm_id,
        leaps.from_day + 1 as first_day,
        leaps.to_day as final_day,
        leaps.to_day - leaps.from_day as day_count,
        leaps.total_wh,
        leaps.usual_month_wh,
        leaps.starts_at_zero,
        leaps.exceeds_power,
        leaps.outlasts_drop,
        leaps.is_measured,
        leaps.rests_on_day
    from month_totals
    semi join gap_months on month_totals.pm_id = gap_months.pm_id and gap_months.has_gap
    inner join leaps
        on
            month_totals.pod = leaps.pod
            and month_totals.first_day <= leaps.to_day
            and month_totals.final_day > leaps.from_day
),

doubted as (
    select
        *,
        true as is_leap
    from leapt
    union all
    select
        pm_id,
        first_day,
        final_day,
        day_count,
        total_wh,
        declared_month_wh,
        false,
        false,
        false,
        true,
        null,
        false
    from month_totals
    anti join leapt using (pm_id)
    where is_far_above(total_wh, coalesce(declared_month_wh, 0), day_count)
)

select
    doubted.*,
    month_totals.pod,
    month_totals.month,
    month_totals.total_wh > month_totals.possible_wh as is_above_power
from doubted
inner join month_totals on doubted.pm_id = month_totals.pm_id
where not month_totals.is_as_issued
