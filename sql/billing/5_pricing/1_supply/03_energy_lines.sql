-- The lines for the commodity: each part, and what the parts leave of each band. Losses are in the price, in the
-- quantity, or on a line of their own; in the last two the unit price is net of them.
with taken as (
    select
        segment_id,
        band,
        sum(energy_wh)::bigint as energy_wh,
        sum(billed_wh)::bigint as billed_wh,
        sum(market_cost) as market_cost
    from part_values
    group by segment_id, band
),

lots as (
    select
        band_values.* exclude (parts) replace (
            band_values.energy_wh - coalesce(taken.energy_wh, 0) as energy_wh,
            band_values.billed_wh - coalesce(taken.billed_wh, 0) as billed_wh,
            band_values.market_cost - coalesce(taken.market_cost, 0) as market_cost
        ),
        0 as part_number,
        'energy' as component
    from band_values
    left join taken on band_values.segment_id = taken.segment_id and band_values.band = taken.band
    union all by name
    from part_values
),

valued as (
    select
        *,
        losses_on(billed_wh, loss_e6, whole_units) as lost_mwh,
        if(losses = 'in_price', 0, loss_e6) as spread_loss_e6,
        if(index_kind = 'none', 0, between_floor_and_cap(market_cost, energy_wh, floor_e7, cap_e7)) as index_cost,
        unnest(if(losses = 'own_line', [false, true], [false])) as is_losses
    from lots
    where energy_wh > 0
),

shown as (
    select
        *,
        line_value(energy_value_e23(energy_wh, index_cost, index_factor_e4, before_losses_e7, after_losses_e7, loss_e6))
            as value_e14,
        if(is_losses, lost_mwh, kilo_quantity(billed_wh) + if(losses = 'in_quantity', lost_mwh, 0)) as quantity_e6
    from valued
    where not is_losses or lost_mwh > 0
)

select
    span_id,
    segment_id,
    band,
    estimated,
    source,
    if(is_losses, component || '_losses', component) as component,
    if(is_losses, 0, energy_wh) as metered_wh,
    losses != 'in_price' or index_kind != 'none' or before_losses_e7 != 0 as has_losses,
    (part_number * 8 + position) * 2 + is_losses::integer as position,
    case
        when is_losses then 'Perdite di rete' || coalesce(', ' || description, '')
        when losses = 'in_quantity' then coalesce(description, 'Energia') || ' e perdite di rete'
        else coalesce(description, 'Energia')
    end
    || case band when 'F0' then '' when 'peak' then ' Peak' when 'offpeak' then ' Off-peak' else ' ' || band end
        as description,
    first_day as period_from,
    final_day as period_to,
    from_millionths(quantity_e6) as quantity,
    unit_price_of(value_e14, energy_wh, spread_loss_e6) as unit_price_eur,
    amount_for(quantity_e6, value_e14, energy_wh, spread_loss_e6) as amount_eur,
    -- For `explain`.
    struct_pack(
        energy_wh, billed_wh, lost_mwh, loss_e6, losses, is_losses, index_kind, index_from, index_to, market_cost,
        index_cost, index_factor_e4, before_losses_e7, after_losses_e7
    ) as formula
from shown
