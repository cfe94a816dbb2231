-- Regulated rates that are less than certain.
-- needs: spans semi join (from rate_card where provisional or second_hand) using (month, tariff_class)
-- columns: pm_id integer, code varchar, detail varchar
with doubtful as (
    select
        spans.pm_id,
        spans.month,
        charge_card.second_hand,
        charge_card.provisional,
        coalesce(charge_card.rate, charge_card.component) as rate
    from span_charges
    inner join charge_card on span_charges.card_id = charge_card.card_id
    inner join spans on span_charges.span_id = spans.span_id
    where charge_card.second_hand or charge_card.provisional
    union all
    -- These two have no line of their own.
    select
        spans.pm_id,
        spans.month,
        false,
        true,
        rate_card.rate
    from spans
    inner join rate_card on spans.month = rate_card.month and spans.tariff_class = rate_card.tariff_class
    where rate_card.provisional and rate_card.rate in ('loss_factor', 'vat')
),

by_point as (
    select
        pm_id,
        month,
        bool_or(second_hand) as has_second_hand,
        list_sort(list_distinct(list(rate) filter (where provisional))) as provisional_rates
    from doubtful
    group by pm_id, month
)

select
    pm_id,
    'second_hand_rate' as code,
    'rates come from a second-hand source: confirm them' as detail
from by_point
where has_second_hand
union all
select
    pm_id,
    'provisional_rate',
    strftime(month, '%Y-%m') || ' takes the last known value of ' || array_to_string(provisional_rates, ', ')
from by_point
where len(provisional_rates) > 0
