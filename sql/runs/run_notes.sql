-- A run's holds and warnings by kind, each with one example.
with notes as (
    select
        'held' as level,
        reason as code,
        pod,
        supply_month,
        detail
    from run_held
    union all
    select
        'warning',
        code,
        pod,
        supply_month,
        detail
    from run_warnings
)

select
    level,
    code,
    count(distinct pod) as point_count,
    arg_min(concat(pod, ' in ', strftime(supply_month, '%Y-%m'), ': ', detail), pod) as example
from notes
group by level, code
order by level asc, point_count desc, code asc
