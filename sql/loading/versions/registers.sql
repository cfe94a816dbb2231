-- Each version of a reading. Those of one day compete whatever their kind, except the two of a meter change.
with marked as (
    select
        *,
        sent_order(sent_at, sent_seq, source_id) as sent,
        exists(
            select 1 from withdrawn_versions as gone
            where
                gone.dataset = 'registers' and gone.pod = lake_registers.pod and gone.day = lake_registers.day
                and gone.sent = sent_order(lake_registers.sent_at, lake_registers.sent_seq, lake_registers.source_id)
                and gone.kind
                = if(lake_registers.event in ('removal', 'fitting'), lake_registers.event, lake_registers.quality)
        ) as is_withdrawn
    from lake_registers
    where status = 'valid'
)

select
    pod,
    day,
    if(event in ('removal', 'fitting'), event, '') as subject,
    source_id,
    is_withdrawn,
    struct_pack(stands := not is_withdrawn, authority := authority(is_correction, quality), sent := sent) as rank,
    to_kwh(total_wh) as total,
    to_kwh(f1_wh) as f1,
    to_kwh(f2_wh) as f2,
    to_kwh(f3_wh) as f3,
    quality as kind,
    coalesce(last_value(active_multiplier ignore nulls) over so_far, 1) as multiplier,
    to_kwh(reactive_f1_varh) as reactive_f1,
    to_kwh(reactive_f2_varh) as reactive_f2,
    to_kwh(injected_f3_varh) as injected_f3,
    to_kwh(declared_peak_w) as peak_kw
from marked
window so_far as (partition by pod, day, if(event in ('removal', 'fitting'), event, '') order by sent)
