-- What the curves say of each segment. `*_cost` is Wh times the hourly index, in 1e-13 EUR.
-- This is the one pass over all the hours of the portfolio. Clocks change on Sundays, so on every day that has an
-- F1 or F2 hour, hour n starts at n - 1 o'clock.
-- needs: curve_months
-- columns: segment_id integer, covered_units integer, total_wh bigint, f1_wh bigint, f2_wh bigint, peak_wh bigint
-- columns: capacity_peak_wh bigint, total_cost hugeint, f1_cost hugeint, f2_cost hugeint, peak_cost hugeint
-- columns: interval_peak_w bigint, declared_peak_w bigint, estimated boolean
with metered_days as (
    select
        billed_curves.pod,
        billed_curves.month,
        billed_curves.day_hours,
        billed_curves.is_weekday,
        billed_curves.is_working_day,
        billed_curves.is_working_saturday,
        billed_curves.hour_count,
        billed_curves.total_wh,
        billed_curves.peak_w,
        billed_curves.declared_peak_w,
        billed_curves.quality,
        coalesce(columns('^h[0-9]+$'), 0),  -- a missing hour adds nothing here, and `hour_count` leaves it to be filled
        priced_days.*
    from billed_curves
    inner join priced_days on billed_curves.day = priced_days.day
),

costed_days as (
    select
        *,
        h9::bigint + h10 + h11 + h12 + h13 + h14 + h15 + h16 + h17 + h18 + h19 as from_8_to_19_wh,
        h8::bigint + h20 + h21 + h22 + h23 as shoulder_wh,
        h9 * p9 + h10 * p10 + h11 * p11 + h12 * p12 + h13 * p13 + h14 * p14
        + h15 * p15 + h16 * p16 + h17 * p17 + h18 * p18 + h19 * p19 as from_8_to_19_cost,
        h20 * p20 as from_19_to_20_cost,
        h8 * p8 + h21 * p21 + h22 * p22 + h23 * p23 as other_shoulder_cost,
        h1 * p1 + h2 * p2 + h3 * p3 + h4 * p4 + h5 * p5 + h6 * p6 + h7 * p7 + h24 * p24 + h25 * p25 as night_cost,
        case when capacity_peak_hours is not null then list_sum(list_select([
            h1, h2, h3, h4, h5, h6, h7, h8, h9, h10, h11, h12, h13,
            h14, h15, h16, h17, h18, h19, h20, h21, h22, h23, h24, h25
        ], capacity_peak_hours))::bigint end as capacity_peak_wh
    from metered_days
    where total_wh <= max_wh_in_64_bits  -- any other day holds its point
),

cut_points as (
    select pod from segments
    where first_day > month or final_day < last_day(month)
),

-- Adding up before the join keeps it small: by month, or by day for the few points with a segment that is less.
sums as (
    select
        pod,
        if(pod in (select cut_points.pod from cut_points), day, month) as first_day,
        sum(units_covered(day_hours, hour_count)) as covered_units,
        sum(total_wh) as total_wh,
        sum(case when is_working_day then from_8_to_19_wh else 0 end) as f1_wh,
        sum(case
            when is_working_day then shoulder_wh
            when is_working_saturday then shoulder_wh + from_8_to_19_wh
            else 0
        end) as f2_wh,
        sum(case when is_weekday then from_8_to_19_wh + h20 else 0 end) as peak_wh,
        coalesce(sum(capacity_peak_wh), 0) as capacity_peak_wh,
        sum(from_8_to_19_cost + from_19_to_20_cost + other_shoulder_cost + night_cost) as total_cost,
        sum(case when is_working_day then from_8_to_19_cost else 0 end) as f1_cost,
        sum(case
            when is_working_day then from_19_to_20_cost + other_shoulder_cost
            when is_working_saturday then from_8_to_19_cost + from_19_to_20_cost + other_shoulder_cost
            else 0
        end) as f2_cost,
        sum(case when is_weekday then from_8_to_19_cost + from_19_to_20_cost else 0 end) as peak_cost,
        max(peak_w) as interval_peak_w,
        max(declared_peak_w) as declared_peak_w,
        bool_or(quality = 'estimated') as estimated
    from costed_days
    group by pod, first_day
)

select
    segments.segment_id,
    sum(sums.covered_units)::integer as covered_units,
    sum(sums.total_wh)::bigint as total_wh,
    sum(sums.f1_wh)::bigint as f1_wh,
    sum(sums.f2_wh)::bigint as f2_wh,
    sum(sums.peak_wh)::bigint as peak_wh,
    sum(sums.capacity_peak_wh)::bigint as capacity_peak_wh,
    sum(sums.total_cost) as total_cost,
    sum(sums.f1_cost) as f1_cost,
    sum(sums.f2_cost) as f2_cost,
    sum(sums.peak_cost) as peak_cost,
    max(sums.interval_peak_w) as interval_peak_w,
    max(sums.declared_peak_w) as declared_peak_w,
    bool_or(sums.estimated) as estimated
from sums
inner join segments on sums.pod = segments.pod and sums.first_day between segments.first_day and segments.final_day
group by segments.segment_id
