-- The month's mean index by band, beside the month before.
select
    band,
    any_value(pun_eur_mwh) filter (where month = getvariable('billing_month')) as pun_eur_mwh,
    any_value(pun_eur_mwh) filter (where month = add_months(getvariable('billing_month'), -1)) as previous_eur_mwh
from month_index
where band in ('F0', 'F1', 'F2', 'F3')
group by band
order by band
