-- The unsupplied days before a move-in that has no opening reading. They take none of the advance around them.
-- needs: judged_points
-- needs: contracts group by pod having count(distinct supply_start) > 1
-- columns: pod varchar, supply_start date, read_on date, first_day date, final_day date, next_read_on date
with supplies as (
    select
        pod,
        supply_start,
        lag(max(end_date)) over (partition by pod order by supply_start) as vacated_on
    from contracts
    semi join judged_points using (pod)
    group by pod, supply_start
    qualify vacated_on < supply_start - 1
)

select
    supplies.pod,
    supplies.supply_start,
    max(judged_readings.day) filter (where judged_readings.day <= supplies.supply_start) as read_on,
    greatest(read_on, supplies.vacated_on) + 1 as first_day,
    supplies.supply_start - 1 as final_day,
    min(judged_readings.day) filter (where judged_readings.day > supplies.supply_start and judged_readings.is_real)
        as next_read_on
from supplies
inner join judged_readings on supplies.pod = judged_readings.pod
where judged_readings.verdict = 'counts' and not is_format_1()
group by supplies.pod, supplies.supply_start, supplies.vacated_on
having
    read_on < supplies.supply_start - 1
    and arg_max(judged_readings.event, judged_readings.position)
    filter (where judged_readings.day <= supplies.supply_start) != 'removal'
