-- The billing month's index, hour by hour, for a chart.
select
    day,
    to_eur_mwh(price_e7)::double as pun_eur_mwh
from hours
where month = getvariable('billing_month')
order by day, hour
