-- The days over which one lot of register energy is profiled: a supply's days in the month, cut only
-- where a real reading falls on the edge of a segment. `cuts` lists the first days of its segments.
-- needs: gap_months semi join judged_points using (pod)
with edges as (
    select
        segments.*,
        gap_months.has_gap,
        gap_months.has_curve,
        coalesce(lag(segments.supply_start) over sequence != segments.supply_start, true)
        or lag(segments.area) over sequence != segments.area
        or reading_intervals.pod is not null as starts_stretch
    from segments
    inner join gap_months on segments.pm_id = gap_months.pm_id
    left join
        reading_intervals
        on
            segments.pod = reading_intervals.pod
            and segments.first_day = reading_intervals.to_day + 1
            and reading_intervals.is_measured
    window sequence as (partition by segments.pm_id order by segments.first_day)
),

numbered as (
    select
        *,
        max(first_day) filter (where starts_stretch) over (partition by pm_id order by first_day) as stretch_start
    from edges
)

select
    min(segment_id) as stretch_id,
    pm_id,
    pod,
    month,
    has_gap,
    has_curve,
    stretch_start as first_day,
    max(final_day) as final_day,
    any_value(area) as area,
    arg_max(span_id, first_day) as last_span_id,
    list_sort(list(first_day)) as cuts
from numbered
group by pm_id, pod, month, has_gap, has_curve, stretch_start
