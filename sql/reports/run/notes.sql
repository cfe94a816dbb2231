-- Holds, then new warnings with the most money at stake first, then standing ones: each kind with its first points.
with notes as (
    select
        'held' as level,
        reason as code,
        pod,
        supply_month,
        detail,
        can_release,
        true as is_new,
        0 as stake_eur
    from run_held
    union all
    select
        'warning' as level,
        code,
        pod,
        supply_month,
        detail,
        false as can_release,
        coalesce(is_new, true) as is_new,
        coalesce(stake_eur, 0) as stake_eur
    from run_warnings
)

select
    level,
    code,
    is_new,
    count(*) as row_count,
    count(distinct pod) as point_count,
    sum(notes.stake_eur) as stake_eur,
    bool_or(can_release) as can_release,
    arg_min(struct_pack(pod, supply_month, detail, notes.stake_eur), (-notes.stake_eur, pod, supply_month), 50)
        as examples
from notes
group by level, code, is_new
order by level asc, is_new desc, sum(notes.stake_eur) desc, code = 'released' asc, row_count desc, code asc
