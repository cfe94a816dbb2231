-- Each segment's energy hour by hour: its curves as metered, and each profiled cell shared among its hours.
with metered as (
    select
        segments.segment_id,
        curve_hours.day,
        unnest(generate_series(1, 25)) as hour,
        unnest(curve_hours.hourly_wh) as energy_wh,
        if(curve_hours.quality = 'estimated', 'estimated', 'metered') as basis
    from curve_hours
    inner join segments on curve_hours.pod = segments.pod and curve_hours.month = segments.month
    where curve_hours.day between segments.first_day and segments.final_day
),

open_hours as (
    select
        *,
        sum(weight)
            over (partition by shape_id, segment_start, band, is_peak, is_capacity_peak order by day, hour)
        ::bigint as weight_through
    from shape_hours
),

profiled as (
    select
        segments.segment_id,
        open_hours.day,
        open_hours.hour,
        slice_of(
            spread.energy_wh, open_hours.weight_through - open_hours.weight, open_hours.weight_through, spread.weight
        ) as energy_wh,
        case when gap_energy.estimated then 'estimated' when gap_energy.profile_area = '' then 'flat' else 'pra' end
            as basis
    from profiled_cells as spread
    inner join open_hours
        on
            spread.shape_id = open_hours.shape_id
            and spread.segment_start = open_hours.segment_start
            and spread.band = open_hours.band
            and spread.is_peak = open_hours.is_peak
            and spread.is_capacity_peak = open_hours.is_capacity_peak
    inner join segments on spread.pm_id = segments.pm_id and spread.segment_start = segments.first_day
    inner join gap_energy on spread.stretch_id = gap_energy.stretch_id
)

select * from metered
where energy_wh is not null
union all
select * from profiled
