-- What one class pays in a month, and where each value comes from.
select
    rate,
    plain(value) as value,
    unit,
    case
        when value is null then 'missing'
        when provisional then 'provisional'
        when second_hand then 'second-hand'
        when derived is not null then 'derived'
        else 'published'
    end as status,
    source,
    derived
from class_rates
where
    tariff_class = getvariable('tariff_class')
    and (value is not null or not rare or rate in (select regulated_charges.rate from regulated_charges))
order by position
