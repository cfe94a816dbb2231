-- The rates that some classes lack in the one month of `run_months`, each with its last known value.
-- A rate of some months only is listed if it had a value a year before.
with lacking as (
    select
        tariff_class,
        rate,
        unit,
        value,
        value_month
    from class_rates
    where
        (value is null or provisional)
        and (not rare or rate in (select regulated_charges.rate from regulated_charges))
    union all
    select
        tariff_classes.tariff_class,
        rates.rate,
        arg_max(rates.unit, (rates.layer, rates.source_id)),
        arg_max(rates.value, (rates.layer, rates.source_id)),
        add_months(run_months.month, -12)
    from run_months
    inner join rates on add_months(run_months.month, -12) between rates.first_month and rates.last_month
    inner join tariff_classes on list_contains(rates.classes, tariff_classes.tariff_class)
    inner join catalogue on rates.rate = catalogue.rate
    anti join rate_card on rates.rate = rate_card.rate and tariff_classes.tariff_class = rate_card.tariff_class
    where catalogue.optional
    group by run_months.month, tariff_classes.tariff_class, rates.rate
)

select
    lacking.rate,
    lacking.unit,
    plain(lacking.value) as last_figure,
    lacking.value_month,
    list(lacking.tariff_class) as classes
from lacking
inner join catalogue on lacking.rate = catalogue.rate
where list_contains(getvariable('classes'), lacking.tariff_class)
group by catalogue.position, lacking.rate, lacking.unit, lacking.value, lacking.value_month
order by catalogue.position, min(lacking.tariff_class)
