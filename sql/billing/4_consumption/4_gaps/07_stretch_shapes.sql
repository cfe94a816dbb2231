-- Stretches with the same profile, days and holes share a shape, whose weights are worked out once.
-- `metered` lists the days that have a curve, each with a bit for every hour that it covers.
with metered_days as (
    select
        stretches.stretch_id,
        curve_hours.day,
        case
            when curve_hours.covered_units = 24 then 33554431
            else
                list_sum(
                    list_transform(
                        generate_series(1, 25), lambda n: if(curve_hours.hourly_wh[n] is null, 0, 1 << (n - 1))
                    )
                )::integer
        end as hour_bits
    from curve_hours
    inner join stretches on curve_hours.pod = stretches.pod and curve_hours.month = stretches.month
    where
        stretches.has_gap
        and stretches.has_curve
        and curve_hours.day between stretches.first_day and stretches.final_day
),

holes as (
    select
        stretch_id,
        list_sort(list(struct_pack(day, hour_bits))) as metered
    from metered_days
    group by stretch_id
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
