-- The value of each regulated rate for each month and class. No row means no value.
-- A provisional one is the last known, of `value_month`. One-off and expired rates have none, nor has a quote.
with by_class as (
    select
        rates.*,
        unnest(rates.classes) as tariff_class,
        case
            when catalogue.optional or catalogue.unit = 'EUR' or getvariable('is_quote') then rates.last_month
            else least(
                add_months(rates.last_month, coalesce(getvariable('provisional_rates_months'), 0)),
                coalesce(catalogue.last_month, far_future())
            )
        end as carried_to
    from rates
    inner join catalogue on rates.rate = catalogue.rate
)

select
    run_months.month,
    by_class.tariff_class,
    by_class.rate,
    by_class.value,
    by_class.unit,
    by_class.second_hand,
    by_class.derived,
    by_class.layer,
    least(run_months.month, by_class.last_month) as value_month,
    run_months.month > by_class.last_month as provisional,
    if(provisional, 'provisional, the value of ' || strftime(value_month, '%Y-%m') || ': ', '')
    || by_class.source as source,
    by_class.doubt
from run_months
inner join by_class
    on run_months.month between by_class.first_month and greatest(by_class.last_month, by_class.carried_to)
qualify
    row_number() over (
        partition by run_months.month, by_class.tariff_class, by_class.rate
        order by value_month desc, by_class.layer desc, by_class.source_id desc
    ) = 1
