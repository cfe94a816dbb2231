-- The rates that each class owes in each month. A NULL value is a hole.
with listed as (
    select
        run_months.month,
        tariff_classes.tariff_class,
        catalogue.* exclude (unit),
        coalesce(rate_card.unit, catalogue.unit) as unit,
        rate_card.value,
        rate_card.source,
        rate_card.derived,
        coalesce(rate_card.second_hand, false) as second_hand
    from run_months
    cross join tariff_classes
    inner join catalogue
        on
            list_contains(catalogue.classes, tariff_classes.tariff_class)
            and run_months.month >= coalesce(catalogue.first_month, run_months.month)
            and run_months.month <= coalesce(catalogue.last_month, run_months.month)
    left join rate_card
        on
            run_months.month = rate_card.month
            and tariff_classes.tariff_class = rate_card.tariff_class
            and catalogue.rate = rate_card.rate
),

holes as (
    select
        month,
        tariff_class,
        list(rate) as rates
    from listed
    where value is null
    group by month, tariff_class
),

totals_in_use as (
    select
        listed.month,
        listed.tariff_class,
        listed.rate,
        listed.stands_for
    from listed
    inner join holes on listed.month = holes.month and listed.tariff_class = holes.tariff_class
    where listed.value is not null and list_has_any(listed.stands_for, holes.rates)
),

substitutions as (
    select
        month,
        tariff_class,
        list(rate) as totals,
        flatten(list(stands_for)) as parts
    from totals_in_use
    group by month, tariff_class
)

select listed.*
from listed
left join substitutions on listed.month = substitutions.month and listed.tariff_class = substitutions.tariff_class
where
    case
        when len(listed.stands_for) > 0 then coalesce(list_contains(substitutions.totals, listed.rate), false)
        when listed.optional then listed.value is not null
        else not coalesce(list_contains(substitutions.parts, listed.rate), false)
    end
