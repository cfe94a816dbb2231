-- What a load replaces, withdraws or loses to, with the first few of each as examples.
select
    dataset,
    outcome,
    count(*) as row_count,
    count(distinct nullif(pod, '')) as point_count,
    min(day) as first_day,
    max(day) as last_day,
    min(struct_pack(day, pod, length := length(subject), subject, fields, new_source_id, old_source_id), 3) as examples
from differences
where outcome not in ('added', 'idle')
group by dataset, outcome
order by outcome = 'outranked', dataset, outcome
