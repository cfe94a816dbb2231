-- Deposits and the charges table's items, as lines. Each is an item of its own, so a late one
-- is billed without touching the month's supply.
with deposit_moves as (
    select
        pod,
        source,
        charged_on,
        charged_on as day,
        'deposit' as component,
        'Deposito cauzionale' as description,
        amount_eur
    from deposits
    union all
    select
        pod,
        source,
        charged_on,
        returned_on,
        'deposit_return',
        'Restituzione del deposito cauzionale',
        -amount_eur
    from deposits
    union all
    select
        pod,
        'deposit_interest_percent in the settings',
        charged_on,
        returned_on,
        'deposit_interest',
        'Interessi legali sul deposito cauzionale',
        -interest_eur
    from deposits
),

one_offs as (
    select
        spans.pm_id,
        spans.customer_id,
        spans.offer,
        deposit_moves.component,
        deposit_moves.description,
        deposit_moves.source,
        deposit_moves.day,
        deposit_moves.amount_eur,
        concat_ws('/', deposit_moves.component, deposit_moves.charged_on) as item_key,
        0 as vat_rate
    from deposit_moves
    inner join spans on deposit_moves.pod = spans.pod and deposit_moves.day between spans.first_day and spans.final_day
    where deposit_moves.amount_eur != 0
    union all by name
    select * exclude (is_automatic, is_credit) from item_lines
    -- An instalment that has no rate yet either holds its point, or is billed when the rate comes.
    where amount_eur is not null or not is_automatic
)

select
    * exclude (day),
    2000 as position,
    'other' as section,
    'fixed' as quota,
    day as period_from,
    day as period_to,
    1::decimal(18, 6) as quantity,
    'item' as unit,
    try_cast(amount_eur as decimal(18, 10)) as unit_price_eur,
    false as estimated
from one_offs
