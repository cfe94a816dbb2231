-- Under a constant instalment a span is billed at its real cost, and a line brings that to the instalment.
-- A settlement then charges or returns what those lines have put off: with the year's twelfth bill, and when the
-- offer ends. It follows the holds, because it counts a held month as it was issued.
-- needs: offers where instalment_settled is not null
-- columns: pm_id integer
with levelled as (
    select
        spans.*,
        offers.source as offer_source,
        as_cents(agreed_eur(offers.instalment_eur, spans.terms)) as listed_cents,
        times_ratio(
            if(offers.instalment_has_vat, without_vat(listed_cents, spans.vat_rate), listed_cents),
            spans.months_numerator,
            spans.months_denominator
        ) as instalment_cents,
        spans.final_day = spans.offer_end or (
            offers.instalment_settled = 'yearly'
            and spans.final_day = add_months(counting_year_start(spans.activated_on, spans.month), 12) - 1
        ) as settles
    from spans
    inner join offers on spans.offer = offers.offer
    anti join holds on spans.pm_id = holds.pm_id
    where offers.instalment_settled is not null
),

costs as (
    select
        span_id,
        sum(amount_eur) as cost_eur
    from supply_lines
    semi join levelled using (span_id)
    where section in ('sales', 'network', 'system', 'excise') and unit != 'item'
    group by span_id
),

balances as (
    select
        levelled.*,
        to_eur(levelled.instalment_cents) - coalesce(costs.cost_eur, 0) as balance_eur
    from levelled
    left join costs on levelled.span_id = costs.span_id
),

repriced as (
    select * from point_months anti join holds using (pm_id)
),

movements as (
    select
        pod,
        customer_id,
        offer,
        final_day as day,
        balance_eur as amount_eur
    from balances
    union all
    select
        pod,
        customer_id,
        offer,
        period_to,
        amount_eur
    from earlier_lines
    anti join repriced using (pod, month)
    where component in ('instalment_balance', 'instalment_settlement')
),

settlements as (
    select
        settling.span_id,
        -sum(movements.amount_eur) as amount_eur
    from movements
    asof inner join (
        select * from levelled
        where settles
    ) as settling
        on
            movements.pod = settling.pod
            and movements.customer_id = settling.customer_id
            and movements.offer = settling.offer
            and movements.day <= settling.final_day
    group by settling.span_id
),

amounts as (
    select
        span_id,
        1 as place,
        'instalment_balance' as component,
        'Differenza tra la rata costante e la spesa' as description,
        balance_eur as amount_eur
    from balances
    union all
    select
        span_id,
        2,
        'instalment_settlement',
        'Conguaglio delle rate costanti',
        amount_eur
    from settlements
)

select
    levelled.pm_id,
    levelled.customer_id,
    levelled.offer,
    levelled.vat_rate,
    levelled.vat_nature,
    levelled.intent_protocol,
    levelled.intent_date,
    levelled.offer_source as source,
    levelled.first_day as period_from,
    levelled.final_day as period_to,
    'supply' as item_key,
    'other' as section,
    'fixed' as quota,
    'item' as unit,
    false as estimated,
    false as provisional,
    1::decimal(18, 6) as quantity,
    sellers_position(amounts.place) as position,
    amounts.component,
    amounts.description,
    amounts.amount_eur::decimal(18, 2) as amount_eur,
    try_cast(amounts.amount_eur as decimal(18, 10)) as unit_price_eur
from amounts
inner join levelled on amounts.span_id = levelled.span_id
where amounts.amount_eur != 0
