-- Regulated rates that are less than certain.
select
    spans.pm_id,
    if(charge_card.second_hand, 'second_hand_rate', 'estimated_capacity') as code,
    if(
        charge_card.second_hand,
        'rates come from a second-hand source: confirm them',
        'the peak hours or an hourly capacity rate are missing'
    ) as detail
from span_charges
inner join charge_card on span_charges.card_id = charge_card.card_id
inner join spans on span_charges.span_id = spans.span_id
where charge_card.second_hand or charge_card.estimated
