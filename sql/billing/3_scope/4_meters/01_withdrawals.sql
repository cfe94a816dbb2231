-- The days whose meter data was withdrawn: by cancelling, or by rebuilding the consumption. A distributor cancels
-- all that its flows sent; an operator's row has a `target`, and cancels that from any source.
select
    pod,
    first_day,
    day as final_day,
    sent_order(sent_at, sent_seq, source_id) as sent,
    false as is_rebuilt,
    target,
    reading_kind
from lake_cancellations
union all
select
    rebuilt.pod,
    rebuilt.first_day,
    rebuilt.day,
    sent_order(rebuilt.sent_at, rebuilt.sent_seq, rebuilt.source_id),
    true,
    null,
    null
from lake_consumptions as rebuilt
anti join lake_cancellations as later
    on
        rebuilt.pod = later.pod
        and later.target is null
        and rebuilt.day between later.first_day and later.day
        and sent_order(rebuilt.sent_at, rebuilt.sent_seq, rebuilt.source_id)
        < sent_order(later.sent_at, later.sent_seq, later.source_id)
where rebuilt.is_correction and rebuilt.status = 'valid'
