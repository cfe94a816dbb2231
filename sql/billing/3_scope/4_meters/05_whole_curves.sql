-- The months whose every supplied day has a whole, valid curve, and no other kind. A plain one has no day twice.
-- needs: curve_months
-- columns: pod varchar, month date, is_plain boolean, total_wh bigint
with sent as (
    select
        supplied_curves.pod,
        calendar_days.month,
        bit_or(calendar_days.day_bit) as sent_days,
        count(*) = bit_count(sent_days) as is_plain,
        sum(supplied_curves.total_wh)::bigint as total_wh
    from supplied_curves
    inner join calendar_days on supplied_curves.day = calendar_days.day
    group by supplied_curves.pod, calendar_days.month
    having bool_and(supplied_curves.status = 'valid' and supplied_curves.hour_count = calendar_days.day_hours)
)

select
    sent.pod,
    sent.month,
    sent.is_plain,
    sent.total_wh
from sent
inner join supplied_months on sent.pod = supplied_months.pod and sent.month = supplied_months.month
anti join withdrawals
    on sent.pod = withdrawals.pod and sent.month between month_of(withdrawals.first_day) and withdrawals.final_day
where supplied_months.supplied_days & ~sent.sent_days = 0
