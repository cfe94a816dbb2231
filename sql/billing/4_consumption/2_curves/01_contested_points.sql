-- The points whose curves need sorting out: a day sent twice, a day withdrawn, or a day that is not billable.
-- Every other point's rows are read straight from the lake.
-- needs: curve_months
select lake_curves.pod
from lake_curves
inner join calendar_days on lake_curves.day = calendar_days.day
semi join wanted_curves on lake_curves.pod = wanted_curves.pod and calendar_days.month = wanted_curves.month
group by lake_curves.pod, calendar_days.month
having count(*) != bit_count(bit_or(calendar_days.day_bit)) or bool_or(lake_curves.status != 'valid')
union
select pod from withdrawals
semi join wanted_curves
    on
        withdrawals.pod = wanted_curves.pod
        and wanted_curves.month between month_of(withdrawals.first_day) and withdrawals.final_day
