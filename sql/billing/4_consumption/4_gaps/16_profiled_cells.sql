-- materialized: view
-- The spread: each stretch's energy in each cell. Energy of a band that has no open hour (a Sunday's
-- share of an F1 register) is spread with F0, so the cells always add up to the metered energy.
-- needs: stretches
with members as (
    select
        shape_id,
        unnest(stretch_ids) as stretch_id
    from stretch_shapes
),

shape_bands as (
    select
        shape_id,
        bool_or(band = 'F1') as has_f1,
        bool_or(band = 'F2') as has_f2,
        bool_or(band = 'F3') as has_f3
    from shape_cells
    group by shape_id
),

lots as (
    select
        stretches.stretch_id,
        stretches.pm_id,
        members.shape_id,
        gap_energy.f1_wh,
        gap_energy.f2_wh,
        gap_energy.f3_wh,
        gap_energy.f0_wh
        + if(shape_bands.has_f1, 0, gap_energy.f1_wh)
        + if(shape_bands.has_f2, 0, gap_energy.f2_wh)
        + if(shape_bands.has_f3, 0, gap_energy.f3_wh) as unbanded_wh
    from members
    inner join stretches on members.stretch_id = stretches.stretch_id
    inner join gap_energy on members.stretch_id = gap_energy.stretch_id
    inner join shape_bands on members.shape_id = shape_bands.shape_id
),

paired as (
    select
        lots.stretch_id,
        lots.pm_id,
        lots.unbanded_wh,
        shape_cells.*,
        case shape_cells.band when 'F1' then lots.f1_wh when 'F2' then lots.f2_wh else lots.f3_wh end as band_wh
    from lots
    inner join shape_cells on lots.shape_id = shape_cells.shape_id
)

select
    stretch_id,
    pm_id,
    shape_id,
    segment_start,
    band,
    is_peak,
    is_capacity_peak,
    weight,
    mean_price_e7,
    slice_of(band_wh, band_through - weight, band_through, band_weight)
    + slice_of(unbanded_wh, all_through - weight, all_through, all_weight) as energy_wh,
    unbanded_wh > 0 as has_unbanded
from paired
