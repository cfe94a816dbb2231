-- Each version of a reading. Those of one day compete whatever their kind, except the two of a meter change.
select
    pod,
    day,
    if(event in ('removal', 'fitting'), event, '') as subject,
    source_id,
    struct_pack(authority := authority(is_correction, quality), sent := sent_order(sent_at, sent_seq, source_id))
        as rank,
    to_kwh(total_wh) as total,
    to_kwh(f1_wh) as f1,
    to_kwh(f2_wh) as f2,
    to_kwh(f3_wh) as f3,
    quality as kind,
    coalesce(active_multiplier, 1) as multiplier,
    to_kwh(reactive_f1_varh) as reactive_f1,
    to_kwh(reactive_f2_varh) as reactive_f2,
    to_kwh(injected_f3_varh) as injected_f3,
    to_kwh(declared_peak_w) as peak_kw
from lake_registers
where status = 'valid'
