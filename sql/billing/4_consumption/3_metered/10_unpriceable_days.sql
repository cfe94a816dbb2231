-- The days so large that their cost would overflow. No price that loads allows that below 200 MWh.
-- needs: curve_months
-- needs: segments left join whole_curves using (pod, month) where coalesce(whole_curves.total_wh >= 200000000, true)
-- columns: pm_id integer, total_wh bigint
select
    segments.pm_id,
    billed_curves.total_wh
from billed_curves
inner join priced_days on billed_curves.day = priced_days.day
inner join
    segments
    on billed_curves.pod = segments.pod and billed_curves.day between segments.first_day and segments.final_day
where billed_curves.total_wh >= 200000000 and billed_curves.total_wh > priced_days.max_wh_in_64_bits
