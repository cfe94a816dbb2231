-- Each point-month's energy, beside what its power allows, and whether it was last issued with just that.
with clock_changes as (
    select * from calendar_days
    where day_hours != 24
)

select
    spans.pm_id,
    spans.pod,
    spans.month,
    min(spans.first_day) as first_day,
    max(spans.final_day) as final_day,
    sum(spans.day_count)::integer as day_count,
    sum(span_usage.total_wh)::bigint as total_wh,
    sum(as_wh(spans.available_kw) * (spans.day_count * 24 + coalesce(clock_changes.day_hours - 24, 0)))
        as possible_wh,
    as_wh(max(spans.annual_kwh)) // 12 as declared_month_wh,
    coalesce(sum(span_usage.total_wh) = any_value(past_states.issued_wh), false) as is_as_issued,
    not is_as_issued and (
        is_well_above(sum(span_usage.total_wh), coalesce(declared_month_wh, 0), sum(spans.day_count))
        or is_far_below(sum(span_usage.total_wh), declared_month_wh, sum(spans.day_count))
    ) as is_unlike_declared
from spans
inner join span_usage on spans.span_id = span_usage.span_id
left join past_states on spans.pod = past_states.pod and spans.month = past_states.month
left join
    clock_changes
    on spans.month = clock_changes.month and clock_changes.day between spans.first_day and spans.final_day
group by spans.pm_id, spans.pod, spans.month
