-- Each version of a point's day.
select
    pod,
    day,
    '' as subject,
    source_id,
    struct_pack(authority := authority(is_correction, quality), sent := sent_order(sent_at, sent_seq, source_id))
        as rank,
    to_kwh(total_wh) as kwh,
    to_kwh(list_sum(reactive_varh)) as reactive_kvarh,
    to_kwh(list_sum(injected_varh)) as injected_kvarh,
    to_kwh(declared_peak_w) as peak_kw,
    quality,
    quarters_wh,
    columns('^h[0-9]+$')
from lake_curves
where status = 'valid'
