-- Which readings a point-month looks at: from the third-last month that has an actual one to the second
-- next, or as far as there are any. The window depends on the month alone, so a month is worked out alike in
-- every run, and the work does not grow with the point's history. It reaches further back only when the
-- register leaps back above an old high, which shows that the readings since then were false.
with reading_months as (
    select
        pod,
        month_of(day) as month,
        arg_max(active_multiplier, day) as active_multiplier,
        arg_max(reactive_multiplier, day) as reactive_multiplier,
        arg_max(digits, day) filter (where event != 'removal') as digits,
        max(total_wh) filter (where quality = 'actual') as highest_wh,
        max(total_wh) as highest_shown_wh,
        bool_or(event = 'fitting') as has_fitting
    from standing_registers
    semi join gap_months using (pod)
    where status = 'valid'
    group by pod, month_of(day)
),

around as (
    select
        gap_months.pm_id,
        reading_months.*,
        reading_months.month < gap_months.month as is_earlier,
        reading_months.month > gap_months.month as is_later,
        reading_months.highest_wh is not null as has_actual
    from gap_months
    inner join reading_months on gap_months.pod = reading_months.pod
),

fittings as (
    select
        pm_id,
        max(month) as month
    from around
    where has_fitting and is_earlier
    group by pm_id
)

select
    around.pm_id,
    pod,
    min(around.month) as first_reading_month,
    list_extract(max(around.month, 3) filter (where is_earlier and has_actual), 3) as third_last_month,
    list_extract(min(around.month, 2) filter (where is_later and has_actual), 2) as second_next_month,
    -- Among equal readings the latest will do, so the month breaks the tie.
    arg_max(around.month, highest_wh::hugeint * 100000 + (around.month - date '2000-01-01'))
    filter (where is_earlier and coalesce(around.month > fittings.month, true)) as highest_month,
    max(highest_wh) filter (where is_earlier and coalesce(around.month > fittings.month, true)) as old_high_wh,
    arg_max(highest_wh, around.month) filter (where is_earlier) < old_high_wh // 2
    and list_max(arg_min(highest_shown_wh, around.month, 2) filter (where not is_earlier)) >= old_high_wh as leaps_back,
    least(coalesce(third_last_month, first_reading_month), if(leaps_back, highest_month, null)) as first_day,
    last_day(coalesce(second_next_month, max(around.month))) as final_day,
    -- What was last known of the meter, for readings that do not say: a customer reports the display.
    arg_max(active_multiplier, around.month) filter (where is_earlier) as active_multiplier,
    arg_max(reactive_multiplier, around.month) filter (where is_earlier) as reactive_multiplier,
    arg_max(digits, around.month) filter (where is_earlier) as digits
from around
left join fittings on around.pm_id = fittings.pm_id
group by around.pm_id, pod
