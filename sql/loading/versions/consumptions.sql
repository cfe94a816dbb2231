-- Each version of the energy that a distributor states for a period.
select
    pod,
    day,
    'since ' || first_day as subject,
    source_id,
    struct_pack(authority := authority(is_correction, quality), sent := sent_order(sent_at, sent_seq, source_id))
        as rank,
    to_kwh(total_wh) as total,
    to_kwh(f1_wh) as f1,
    to_kwh(f2_wh) as f2,
    to_kwh(f3_wh) as f3,
    quality as kind
from lake_consumptions
where status = 'valid'
