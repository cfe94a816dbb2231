-- Which readings a point-month looks at: those of the last three months that have any, its own, and
-- those of the next two that have any. The window depends on the month alone, so a month is worked out
-- alike in every run, and the work does not grow with the point's history. It reaches further back only
-- to a higher reading of the same meter, so that a run of false readings never becomes the new normal.
with reading_months as (
    select
        pod,
        month_of(day) as month,
        arg_max(active_multiplier, day) as active_multiplier,
        arg_max(reactive_multiplier, day) as reactive_multiplier,
        arg_max(digits, day) filter (where event != 'removal') as digits,
        max(total_wh) filter (where quality = 'actual') as highest_wh,
        bool_or(event = 'fitting') as has_fitting
    from standing_registers
    semi join gap_months using (pod)
    where status = 'valid'
    group by pod, month_of(day)
),

fittings as (
    select gap_months.pm_id, max(reading_months.month) as month
    from gap_months
    inner join reading_months on gap_months.pod = reading_months.pod and gap_months.month > reading_months.month
    where reading_months.has_fitting
    group by gap_months.pm_id
)

select
    gap_months.pm_id,
    gap_months.pod,
    least(
        gap_months.month,
        list_last(max(reading_months.month, 3) filter (where reading_months.month < gap_months.month)),
        -- Among equal readings the latest will do, so the month breaks the tie.
        arg_max(reading_months.month, reading_months.highest_wh::hugeint * 100000 + (reading_months.month - date '2000-01-01'))
        filter (where reading_months.month < gap_months.month and coalesce(reading_months.month > fittings.month, true))
    ) as first_day,
    last_day(coalesce(list_last(min(reading_months.month, 2) filter (where reading_months.month > gap_months.month)), gap_months.month)) as final_day,
    min(reading_months.month) as first_reading_month,
    count(*) filter (where reading_months.month > gap_months.month) as later_reading_months,
    -- What was last known of the meter, for readings that do not say: a customer reports the display.
    arg_max(reading_months.active_multiplier, reading_months.month) filter (where reading_months.month < gap_months.month) as active_multiplier,
    arg_max(reading_months.reactive_multiplier, reading_months.month) filter (where reading_months.month < gap_months.month) as reactive_multiplier,
    arg_max(reading_months.digits, reading_months.month) filter (where reading_months.month < gap_months.month) as digits
from gap_months
inner join reading_months on gap_months.pod = reading_months.pod
left join fittings on gap_months.pm_id = fittings.pm_id
group by gap_months.pm_id, gap_months.pod, gap_months.month
