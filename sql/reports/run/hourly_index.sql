-- The billing month's index, hour by hour, for a chart.
select
    day,
    price_e7 / 10000000 as pun_eur_mwh
from hours
where month = getvariable('billing_month')
order by day, hour
