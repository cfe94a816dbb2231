-- The `prices` table.
select
    band,
    hour_count as hours,
    pun_eur_mwh
from month_index
where band != 'F23_hours'
order by list_position(['F0', 'F1', 'F2', 'F3', 'F23', 'peak', 'offpeak'], band)
