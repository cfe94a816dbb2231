-- Each version of a point's day. One that lacks hours is shown with those that it leaves standing.
with marked as (
    select
        *,
        exists(
            select 1 from withdrawn_versions as gone
            where
                gone.dataset = 'curves' and gone.pod = lake_curves.pod and gone.day = lake_curves.day
                and gone.sent = sent_order(lake_curves.sent_at, lake_curves.sent_seq, lake_curves.source_id)
        ) as is_withdrawn
    from lake_curves
    where status = 'valid'
),

ranked as (
    select
        *,
        struct_pack(
            stands := not is_withdrawn,
            authority := authority(is_correction, quality),
            sent := sent_order(sent_at, sent_seq, source_id)
        ) as rank
    from marked
),

-- A few whole days among them do no harm, and counting each day's hours is slow.
partial_days as (
    select
        pod,
        day
    from lake_curves
    where hour_count < if(month(day) = 10 and dayofweek(day) = 0, 25, 24)
),

completed as (
    select * from ranked
    anti join partial_days using (pod, day)
    union all by name
    select
        columns(lambda name: not regexp_matches(name, '^h[0-9]+$')),
        last_value(columns('^h[0-9]+$') ignore nulls)
            over (partition by pod, day, is_withdrawn order by rank) as "\0"  -- noqa: RF05
    from ranked
    semi join partial_days using (pod, day)
)

select
    pod,
    day,
    '' as subject,
    source_id,
    is_withdrawn,
    rank,
    to_kwh(list_sum(list_value(*columns('^h[0-9]+$')))) as kwh,
    to_kwh(list_sum(reactive_varh)) as reactive_kvarh,
    to_kwh(list_sum(injected_varh)) as injected_kvarh,
    to_kwh(declared_peak_w) as peak_kw,
    quality,
    quarters_wh,
    columns('^h[0-9]+$')
from completed
