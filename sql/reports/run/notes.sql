-- Holds and warnings by kind, each with its first points.
with notes as (
    select
        'held' as level,
        reason as code,
        pod,
        supply_month,
        detail,
        can_release
    from run_held
    union all
    select
        'warning' as level,
        code,
        pod,
        supply_month,
        detail,
        false as can_release
    from run_warnings
)

select
    level,
    code,
    count(*) as row_count,
    bool_or(can_release) as can_release,
    arg_min(struct_pack(pod, supply_month, detail), (pod, supply_month), 50) as examples
from notes
group by level, code
order by row_count desc, code asc
