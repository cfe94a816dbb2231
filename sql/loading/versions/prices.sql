-- Each version of a price. An hourly price also replaces the mean of that hour's quarters, which rank below it.
select
    '' as pod,
    day,
    if(minutes = 15, 'quarter-hour ', 'hour ') || period as subject,
    source_id,
    struct_pack(is_published := true, source_id := source_id) as rank,
    pun_eur_mwh
from lake_prices
union all
select
    '' as pod,
    day,
    'hour ' || (period + 3) // 4 as subject,
    source_id,
    struct_pack(is_published := false, source_id := source_id) as rank,
    round(sum(pun_eur_mwh) * 0.25, 7) as pun_eur_mwh
from lake_prices
where minutes = 15
group by all
having count(*) = 4
