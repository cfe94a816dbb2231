-- The points whose curves need sorting out: a day sent twice, a day withdrawn, or a day that is not billable.
-- Every other point's rows are read straight from the lake.
select pod
from lake_curves
semi join wanted_curves on lake_curves.pod = wanted_curves.pod and month_of(lake_curves.day) = wanted_curves.month
group by pod, month_of(day)
having count(*) != bit_count(bit_or(1::bigint << dayofmonth(day))) or bool_or(status != 'valid')
union
select pod from withdrawals semi join wanted_curves using (pod)
