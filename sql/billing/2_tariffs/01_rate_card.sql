-- The value of each regulated rate for each month and class. No row means no value: nothing is carried forward.
with by_class as (
    select
        *,
        unnest(classes) as tariff_class
    from rates
)

select
    run_months.month,
    by_class.tariff_class,
    by_class.rate,
    by_class.value,
    by_class.unit,
    by_class.second_hand,
    by_class.derived,
    by_class.source
from run_months
inner join by_class on run_months.month between by_class.first_month and by_class.last_month
qualify
    row_number() over (partition by run_months.month, by_class.tariff_class, by_class.rate order by by_class.layer desc)
    = 1
