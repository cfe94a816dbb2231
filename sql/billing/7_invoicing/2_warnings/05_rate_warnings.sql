-- Regulated rates that are less than certain.
-- needs: spans semi join (from rate_card where provisional or second_hand or doubt > '') using (month, tariff_class)
-- columns: pm_id integer, code varchar, detail varchar
with doubtful as (
    select
        spans.pm_id,
        spans.month,
        charge_card.second_hand,
        charge_card.provisional,
        coalesce(charge_card.rate, charge_card.component) as rate,
        rate_card.doubt
    from span_charges
    inner join charge_card on span_charges.card_id = charge_card.card_id
    inner join spans on span_charges.span_id = spans.span_id
    left join rate_card
        on
            spans.month = rate_card.month
            and spans.tariff_class = rate_card.tariff_class
            and rate_card.doubt is not null
            and (
                charge_card.rate = rate_card.rate
                or (charge_card.component = 'capacity_mean' and rate_card.rate in ('capacity.peak', 'capacity.offpeak'))
            )
    where charge_card.second_hand or charge_card.provisional or rate_card.doubt is not null
    union all
    -- These two have no line of their own.
    select
        spans.pm_id,
        spans.month,
        false,
        rate_card.provisional,
        rate_card.rate,
        rate_card.doubt
    from spans
    inner join rate_card on spans.month = rate_card.month and spans.tariff_class = rate_card.tariff_class
    where (rate_card.provisional or rate_card.doubt is not null) and rate_card.rate in ('loss_factor', 'vat')
),

by_point as (
    select
        pm_id,
        month,
        bool_or(second_hand) as has_second_hand,
        list_sort(list_distinct(list(rate) filter (where provisional))) as provisional_rates,
        list_sort(list_distinct(list(doubt))) as doubts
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
union all
select
    pm_id,
    'doubtful_rate',
    array_to_string(doubts, '; ')
from by_point
where len(doubts) > 0
