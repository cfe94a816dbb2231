-- Each version of a reading or of a day's curve that a cancellation withdraws, once for each such cancellation.
-- materialized: view
with sent_data as (
    select
        'curves' as dataset,
        pod,
        day,
        flow,
        null as kind,
        sent_order(sent_at, sent_seq, source_id) as sent
    from lake_curves
    union all
    select
        'registers' as dataset,
        pod,
        day,
        flow,
        if(event in ('removal', 'fitting'), event, quality) as kind,
        sent_order(sent_at, sent_seq, source_id) as sent
    from lake_registers
)

select
    sent_data.dataset,
    sent_data.pod,
    sent_data.day,
    sent_data.kind,
    sent_data.sent,
    cancellations.source_id,
    cancellations.first_day,
    cancellations.target,
    cancellations.reading_kind
from lake_cancellations as cancellations
inner join sent_data
    on
        cancellations.pod = sent_data.pod
        and sent_data.day between cancellations.first_day and cancellations.day
        and sent_order(cancellations.sent_at, cancellations.sent_seq, cancellations.source_id) > sent_data.sent
        and coalesce(cancellations.target = sent_data.dataset, sent_data.flow is not null)
        and coalesce(cancellations.reading_kind = sent_data.kind, sent_data.kind not in ('removal', 'fitting'), true)
