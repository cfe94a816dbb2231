-- The lines for the commodity. Losses are in the price, in the quantity, or on a line of their own;
-- in the last two the unit price is net of them.
with shown as (
    select
        *,
        'energy' as component,
        energy_wh * 1000 + if(losses = 'in_quantity', losses_mwh, 0) as quantity_e6,
        energy_wh as metered_wh
    from band_values
    union all
    select
        *,
        'energy_losses' as component,
        losses_mwh as quantity_e6,
        0 as metered_wh
    from band_values
    where losses = 'own_line' and losses_mwh > 0
),

priced as (
    select
        *,
        energy_wh::hugeint * (1000000 + if(losses = 'in_price', 0, loss_e6)) as priced_energy_e9
    from shown
)

select
    span_id,
    segment_id,
    component,
    band,
    estimated,
    metered_wh,
    source,
    position * 2 + (component = 'energy_losses')::integer as position,
    case
        when component = 'energy_losses' then 'Perdite di rete' when
            losses = 'in_quantity'
            then 'Energia e perdite di rete'
        else 'Energia'
    end
    || case band when 'F0' then '' when 'peak' then ' Peak' when 'offpeak' then ' Off-peak' else ' ' || band end
        as description,
    first_day as period_from,
    final_day as period_to,
    from_millionths(quantity_e6) as quantity,
    from_e10(divide(value_e14 * 100000, priced_energy_e9)::bigint) as unit_price_eur,
    to_eur(divide(value_e14 * quantity_e6, priced_energy_e9 * 1000000000)::bigint) as amount_eur
from priced
