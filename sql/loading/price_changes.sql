-- For each day of incoming_prices, whether it adds a price and whether it changes one.
-- Channels round differently, so prices closer than 0.00001 EUR/MWh are the same.
with stored as (
    select
        day,
        minutes,
        period,
        arg_max(pun_eur_mwh, source_id) as pun_eur_mwh
    from lake_prices
    group by day, minutes, period
)

select
    incoming_prices.day,
    bool_or(stored.pun_eur_mwh is null) as is_new,
    coalesce(bool_or(
        not is_same_price(as_market_price(incoming_prices.pun_eur_mwh), as_market_price(stored.pun_eur_mwh))
    ), false) as is_corrected
from incoming_prices
left join stored
    on
        incoming_prices.day = stored.day
        and incoming_prices.minutes = stored.minutes
        and incoming_prices.period = stored.period
group by incoming_prices.day
order by incoming_prices.day
