-- Each segment reduced to the few numbers that pricing needs: curve and profile together.
with summed as (
    select
        segments.*,
        case
            when segments.phase_formulation is not null then segments.phase_formulation
            when gap_energy.is_single_register or segments.month < finer_meters.bands_from then 'mono'
            else coalesce(spans.formulation, offers.formulations[1])
        end as formulation,
        coalesce(curve_usage.total_wh, 0) as curve_wh,
        coalesce(curve_usage.total_wh, 0) + coalesce(profiled_usage.total_wh, 0) as total_wh,
        coalesce(curve_usage.f1_wh, 0) + coalesce(profiled_usage.f1_wh, 0) as f1_wh,
        coalesce(curve_usage.f2_wh, 0) + coalesce(profiled_usage.f2_wh, 0) as f2_wh,
        coalesce(curve_usage.peak_wh, 0) + coalesce(profiled_usage.peak_wh, 0) as peak_wh,
        coalesce(curve_usage.capacity_peak_wh, 0) + coalesce(profiled_usage.capacity_peak_wh, 0) as capacity_peak_wh,
        coalesce(curve_usage.total_cost, 0)
        + coalesce(profiled_usage.total_cost, 0)
        + coalesce(quarter_hour_usage.total_cost, 0) as total_cost,
        coalesce(curve_usage.f1_cost, 0)
        + coalesce(profiled_usage.f1_cost, 0)
        + coalesce(quarter_hour_usage.f1_cost, 0) as f1_cost,
        coalesce(curve_usage.f2_cost, 0)
        + coalesce(profiled_usage.f2_cost, 0)
        + coalesce(quarter_hour_usage.f2_cost, 0) as f2_cost,
        coalesce(curve_usage.peak_cost, 0)
        + coalesce(profiled_usage.peak_cost, 0)
        + coalesce(quarter_hour_usage.peak_cost, 0) as peak_cost,
        curve_usage.interval_peak_w,
        greatest(curve_usage.interval_peak_w, curve_usage.declared_peak_w, gap_energy.declared_peak_w) as peak_w,
        curve_usage.segment_id is not null as has_curve,
        coalesce(gap_energy.is_single_register, false) as is_single_register,
        coalesce(curve_usage.estimated or gap_energy.estimated, false) as estimated,
        gap_energy.estimate_basis,
        case when gap_energy.profile_area = '' then 'flat' when gap_energy.profile_area != '' then 'pra' end as profile,
        coalesce(gap_energy.lacks_pra, false) as lacks_pra,
        segments.index_kind in ('hourly', 'quarter_hourly') as has_hourly_index,
        coalesce(profiled_usage.has_unbanded, false) as has_unbanded,
        coalesce(gap_energy.has_several_segments, false) as shares_a_stretch
    from segments
    inner join spans on segments.span_id = spans.span_id
    inner join offers on segments.offer = offers.offer
    left join finer_meters on segments.span_id = finer_meters.span_id
    left join curve_usage on segments.segment_id = curve_usage.segment_id
    left join quarter_hour_usage on segments.segment_id = quarter_hour_usage.segment_id
    left join
        profiled_usage
        on segments.pm_id = profiled_usage.pm_id and segments.first_day = profiled_usage.segment_start
    left join gap_energy on profiled_usage.stretch_id = gap_energy.stretch_id
)

select
    * exclude (has_hourly_index, has_unbanded, shares_a_stretch),
    has_hourly_index or formulation = 'peak_offpeak' or shares_a_stretch or has_unbanded and formulation != 'mono'
        as needs_profile,
    total_wh > curve_wh and needs_profile as profile_decides,
    -- A missing PRA makes the energy lines an estimate only where the profile decides an amount.
    estimated or lacks_pra and needs_profile as price_estimated
from summed
