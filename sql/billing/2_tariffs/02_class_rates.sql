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
        rate_card.layer,
        rate_card.value_month,
        coalesce(rate_card.second_hand, false) as second_hand,
        coalesce(rate_card.provisional, false) as provisional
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

-- A total is billed if a part is missing, or else if it is newer than a part, or from a higher layer than them all.
totals_in_use as (
    select
        totals.month,
        totals.tariff_class,
        totals.rate,
        totals.stands_for
    from listed as totals
    inner join listed as parts
        on
            totals.month = parts.month
            and totals.tariff_class = parts.tariff_class
            and list_contains(totals.stands_for, parts.rate)
    where totals.value is not null and len(totals.stands_for) > 0
    group by totals.month, totals.tariff_class, totals.rate, totals.stands_for, totals.value_month, totals.layer
    having
        bool_or(parts.value is null)
        or (totals.value_month, totals.layer) > (min(parts.value_month), max(parts.layer))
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
