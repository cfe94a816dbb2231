-- The days for which a distributor withdrew what it had sent: by cancelling, or by rebuilding the consumption.
select
    pod,
    first_day,
    day as final_day,
    sent_order(sent_at, sent_seq, source_id) as sent,
    false as is_rebuilt
from lake_cancellations
union all
select
    rebuilt.pod,
    rebuilt.first_day,
    rebuilt.day,
    sent_order(rebuilt.sent_at, rebuilt.sent_seq, rebuilt.source_id),
    true
from lake_consumptions as rebuilt
anti join lake_cancellations as later
    on
        rebuilt.pod = later.pod
        and rebuilt.day between later.first_day and later.day
        and sent_order(rebuilt.sent_at, rebuilt.sent_seq, rebuilt.source_id)
        < sent_order(later.sent_at, later.sent_seq, later.source_id)
where rebuilt.is_correction and rebuilt.status = 'valid'
