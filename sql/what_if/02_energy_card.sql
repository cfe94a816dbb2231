-- An index given for a quote is taken as it is, not rounded as GME's monthly means are.
select * replace (coalesce(as_market_price(getvariable('index_eur_mwh')), month_index_e7) as month_index_e7)
from energy_card
