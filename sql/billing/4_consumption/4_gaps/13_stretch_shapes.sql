-- Stretches with the same profile, days and holes share a shape, whose weights are worked out once.
-- `metered` lists the days that have a curve, each with a bit for every hour that it covers.
-- needs: stretches
with holes as (
    select
        stretches.stretch_id,
        list_sort(list(struct_pack(curve_days.day, curve_days.hour_bits))) as metered
    from curve_days
    inner join stretches on curve_days.pod = stretches.pod and month_of(curve_days.day) = stretches.month
    where
        stretches.has_gap
        and curve_days.status = 'valid'
        and curve_days.day between stretches.first_day and stretches.final_day
    group by stretches.stretch_id
)

select
    gap_energy.profile_area,
    stretches.cuts,
    stretches.final_day,
    holes.metered,
    min(stretches.stretch_id) as shape_id,
    list(stretches.stretch_id) as stretch_ids
from stretches
inner join gap_energy on stretches.stretch_id = gap_energy.stretch_id
left join holes on stretches.stretch_id = holes.stretch_id
group by gap_energy.profile_area, stretches.cuts, stretches.final_day, holes.metered
