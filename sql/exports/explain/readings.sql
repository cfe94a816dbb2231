-- Every version of the point's readings, as the meter showed it, with what became of it.
select
    lake_registers.day,
    lake_registers.event,
    lake_registers.quality,
    lake_registers.f1_wh,
    lake_registers.f2_wh,
    lake_registers.f3_wh,
    lake_registers.total_wh,
    lake_registers.source_id,
    nullif(multiplier_from_e3(judged_readings.multiplier_e3), 1) as multiplier,
    judged_readings.total_wh > lake_registers.total_wh as is_rolled_over,
    case
        when lake_registers.status != 'valid' then lake_registers.status
        when standing_registers.pod is null then 'cancelled'
        else coalesce(judged_readings.verdict, 'outranked')
    end as verdict
from lake_registers
left join standing_registers using (pod, day, event, quality, source_id)
-- A fitting is judged on the day of the removal before it.
left join judged_readings
    on
        lake_registers.pod = judged_readings.pod
        and lake_registers.day - judged_readings.day between 0 and if(lake_registers.event = 'fitting', 1, 0)
        and lake_registers.event = judged_readings.event
        and lake_registers.quality = judged_readings.quality
        and lake_registers.source_id = judged_readings.source_id
where lake_registers.pod = getvariable('explained_pod')
order by lake_registers.day asc, lake_registers.event = 'fitting', lake_registers.source_id asc
