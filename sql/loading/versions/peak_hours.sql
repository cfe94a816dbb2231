-- Each version of a year's list.
select
    '' as pod,
    date_trunc('year', lake_peak_hours.day)::date as day,
    '' as subject,
    source_id,
    source_id as rank,
    count(*) as hour_count,
    bit_xor(hash(lake_peak_hours.day, hour)) as checksum
from lake_peak_hours
group by all
