-- The runs of months in which a class lacks the same rates, whether or not a provisional value stands in.
with by_month as (
    select
        tariff_class,
        month,
        string_agg(rate, ', ' order by position) as missing
    from class_rates
    where
        (value is null or provisional)
        and tariff_class = coalesce(getvariable('tariff_class'), tariff_class)
        and (not rare or rate in (select regulated_charges.rate from regulated_charges))
    group by tariff_class, month
),

runs as (
    select
        *,
        add_months(month, -row_number() over (partition by tariff_class, missing order by month)) as run_key
    from by_month
),

by_class as (
    select
        tariff_class,
        missing,
        min(month) as first_month,
        max(month) as final_month
    from runs
    group by tariff_class, missing, run_key
)

select
    strftime(first_month, '%Y-%m') as "from",
    strftime(final_month, '%Y-%m') as "to",
    string_agg(tariff_class, ' ' order by tariff_class) as classes,
    missing
from by_class
group by first_month, final_month, missing
order by first_month, final_month, classes
