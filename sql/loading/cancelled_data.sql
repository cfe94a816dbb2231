-- What each cancellation of a load withdraws: a row for each day of curve and each reading, or one with no dataset.
with cancellations as (
    select
        *,
        sent_order(sent_at, sent_seq, source_id) as sent
    from lake_cancellations
    semi join loaded_sources using (source_id)
),

sent_data as (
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

select distinct
    cancellations.source_id,
    cancellations.pod,
    sent_data.dataset,
    coalesce(sent_data.day, cancellations.first_day) as day
from cancellations
left join sent_data
    on
        cancellations.pod = sent_data.pod
        and sent_data.day between cancellations.first_day and cancellations.day
        and cancellations.sent > sent_data.sent
        and coalesce(cancellations.target = sent_data.dataset, sent_data.flow is not null)
        and coalesce(cancellations.reading_kind = sent_data.kind, sent_data.kind not in ('removal', 'fitting'), true)
