-- The advance between each two real readings that the run accepted, from what the meter showed.
with shown as (
    select
        pod,
        lag(day) over sequence as from_day,
        day as to_day,
        quality != 'estimated' and lag(quality) over sequence != 'estimated' as is_real,
        coalesce(active_multiplier, 1) as multiplier,
        f1_wh + f2_wh + f3_wh = total_wh and lag(f1_wh + f2_wh + f3_wh = total_wh) over sequence as is_by_band,
        f1_wh is null and lag(f1_wh) over sequence is null as is_single,
        total_wh - lag(total_wh) over sequence as total_advance,
        turned_advance(lag(total_wh) over sequence, total_wh) as single_advance,
        turned_advance(lag(f1_wh) over sequence, f1_wh)
        + turned_advance(lag(f2_wh) over sequence, f2_wh)
        + turned_advance(lag(f3_wh) over sequence, f3_wh) as band_advance
    from run_readings
    window sequence as (partition by pod, supply_month, meter order by day)
)

select distinct
    pod,
    from_day,
    to_day,
    (case when is_by_band then band_advance when is_single then single_advance else total_advance end)::decimal(24, 0)
    * multiplier as advance_wh
from shown
-- Energy that the distributor states takes the place of the registers'.
anti join (
    select lake_consumptions.pod from lake_consumptions
    where lake_consumptions.status = 'valid'
) as stated using (pod)
where is_real and to_day > from_day and (is_by_band or is_single or total_advance >= 0)
