-- What the curves say of each segment. `*_cost` is Wh times the hourly index, in 1e-13 EUR.
-- This is the one pass over all the hours of the portfolio. Clocks change on Sundays, so on every day that has an
-- F1 or F2 hour, hour n starts at n - 1 o'clock.
-- needs: curve_months
-- columns: segment_id integer, covered_units integer, total_wh bigint, f1_wh bigint, f2_wh bigint, peak_wh bigint
-- columns: capacity_peak_wh bigint, total_cost hugeint, f1_cost hugeint, f2_cost hugeint, peak_cost hugeint
-- columns: interval_peak_w bigint, declared_peak_w bigint, estimated boolean
with metered_days as (
    select
        billed_curves.* exclude (day),
        priced_days.*
    from billed_curves
    inner join priced_days on billed_curves.day = priced_days.day
),

costed_days as (
    select
        *,
        coalesce(h9, 0)::bigint + coalesce(h10, 0) + coalesce(h11, 0) + coalesce(h12, 0)
        + coalesce(h13, 0) + coalesce(h14, 0) + coalesce(h15, 0) + coalesce(h16, 0)
        + coalesce(h17, 0) + coalesce(h18, 0) + coalesce(h19, 0) as from_8_to_19_wh,
        coalesce(h8, 0)::bigint + coalesce(h20, 0) + coalesce(h21, 0) + coalesce(h22, 0) + coalesce(h23, 0)
            as shoulder_wh,
        coalesce(h9, 0) * p9 + coalesce(h10, 0) * p10 + coalesce(h11, 0) * p11 + coalesce(h12, 0) * p12
        + coalesce(h13, 0) * p13 + coalesce(h14, 0) * p14 + coalesce(h15, 0) * p15 + coalesce(h16, 0) * p16
        + coalesce(h17, 0) * p17 + coalesce(h18, 0) * p18 + coalesce(h19, 0) * p19 as from_8_to_19_cost,
        coalesce(h20, 0) * p20 as from_19_to_20_cost,
        coalesce(h8, 0) * p8
        + coalesce(h21, 0) * p21
        + coalesce(h22, 0) * p22
        + coalesce(h23, 0) * p23 as other_shoulder_cost,
        coalesce(h1, 0) * p1 + coalesce(h2, 0) * p2 + coalesce(h3, 0) * p3 + coalesce(h4, 0) * p4
        + coalesce(h5, 0) * p5 + coalesce(h6, 0) * p6 + coalesce(h7, 0) * p7 + coalesce(h24, 0) * p24
        + coalesce(h25, 0) * p25 as night_cost,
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
        sum(case when is_weekday then from_8_to_19_wh + coalesce(h20, 0) else 0 end) as peak_wh,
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
