-- What registers and stated consumption give each stretch, and the units still uncovered.
-- F0 is energy whose band is not known.
-- needs: stretches
with pieces as (
    select
        stretch_id,
        filled_units,
        f1_wh,
        f2_wh,
        f3_wh,
        f0_wh,
        quality,
        is_single_register,
        declared_peak_w
    from interval_shares
    where filled_units > 0
    union all by name
    select
        stretches.stretch_id,
        known_days.covered_units as filled_units,
        if(known_days.is_curve, 0, known_days.f1_wh) as f1_wh,
        if(known_days.is_curve, 0, known_days.f2_wh) as f2_wh,
        if(known_days.is_curve, 0, known_days.f3_wh) as f3_wh,
        if(known_days.f1_wh is null, known_days.total_wh, 0) as f0_wh,
        if(known_days.is_curve, null, known_days.quality) as quality,
        known_days.f1_wh is null as is_single_register,
        known_days.declared_peak_w
    from stretches
    inner join known_days on stretches.pod = known_days.pod and stretches.month = month_of(known_days.day)
    where known_days.day between stretches.first_day and stretches.final_day and known_days.status = 'valid'
)

select
    stretches.stretch_id,
    (24 * days_from_to(stretches.first_day, stretches.final_day) - coalesce(sum(pieces.filled_units), 0))::bigint
        as open_units,
    coalesce(sum(pieces.f1_wh), 0)::bigint as f1_wh,
    coalesce(sum(pieces.f2_wh), 0)::bigint as f2_wh,
    coalesce(sum(pieces.f3_wh), 0)::bigint as f3_wh,
    coalesce(sum(pieces.f0_wh), 0)::bigint as f0_wh,
    coalesce(bool_or(pieces.quality = 'estimated'), false) as estimated,
    bool_and(pieces.is_single_register) as is_single_register,
    max(pieces.declared_peak_w) as declared_peak_w
from stretches
left join pieces on stretches.stretch_id = pieces.stretch_id
where stretches.has_gap
group by stretches.stretch_id, stretches.first_day, stretches.final_day
