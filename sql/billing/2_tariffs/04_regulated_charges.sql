-- The regulated charges of each month, offer and class, as the offer passes them through.
with charged_rates as (
    select
        class_rates.*,
        class_terms.loss_e6,
        class_terms.loss_is_provisional,
        class_terms.capacity_method,
        as_price(class_rates.value) as price_e10
    from class_rates
    inner join class_terms using (month, tariff_class)
    where class_rates.section is not null
),

passing as (
    select
        offers.offer,
        offers.source,
        catalogue.rate,
        list_contains(offers.pass_through, 'capacity_hourly') as is_by_the_hour,
        list_has_any(catalogue.pass_through, offers.pass_through) or len(catalogue.pass_through) = 0 as is_passed,
        -- A last-resort charge is owed by all when an offer lists it by name, else only by those whose service it is.
        if(list_contains(offers.pass_through, catalogue.rate), null, catalogue.last_resort) as for_last_resort
    from offers
    cross join catalogue
    where is_passed or (is_by_the_hour and catalogue.rate = 'capacity.monthly')
),

owed as (
    select
        charged_rates.* replace (
            coalesce(as_price(own.value), charged_rates.price_e10) as price_e10,
            coalesce(own.unit, charged_rates.unit) as unit,
            if(own.value is null, charged_rates.source, passing.source) as source,
            if(own.value is null, charged_rates.derived, null) as derived,
            own.value is null and charged_rates.second_hand as second_hand,
            own.value is null and charged_rates.provisional as provisional,
            if(passing.is_by_the_hour, charged_rates.capacity_method, null) as capacity_method
        ),
        passing.offer,
        passing.is_passed,
        passing.for_last_resort
    from charged_rates
    inner join passing on charged_rates.rate = passing.rate
    left join offer_rates as own
        on
            passing.offer = own.offer
            and charged_rates.rate = own.rate
            and charged_rates.month between own.first_month and coalesce(own.last_month, far_future())
),

passed as (
    select
        month,
        offer,
        tariff_class,
        position,
        rate,
        section,
        unit,
        second_hand,
        provisional,
        people,
        for_last_resort,
        replace(rate, '.', '_') as component,
        description,
        measure,
        case when credit then -price_e10 else price_e10 end as price_e10,
        source || coalesce(' (derived: ' || derived || ')', '') as source,
        coalesce(rate = 'capacity.monthly' and capacity_method = 'monthly', false) as estimated
    from owed
    where
        case
            when rate in ('capacity.peak', 'capacity.offpeak') then capacity_method = 'hourly'
            when rate = 'capacity.monthly' then is_passed or capacity_method = 'monthly'
            else is_passed
        end
),

mean_capacity as (
    select
        owed.month,
        owed.offer,
        owed.tariff_class,
        min(owed.position) as position,
        'capacity_mean' as component,
        'Mercato della capacità' as description,
        'sales' as section,
        'EUR/kWh' as unit,
        divide(
            sum(
                owed.price_e10::hugeint
                * one_plus(case when owed.unit = 'EUR/kWh' then 0 else owed.loss_e6 end)
                * case
                    when owed.rate = 'capacity.peak' then month_rules.capacity_peak_hours else
                        month_rules.capacity_other_hours
                end::bigint
            ),
            as_ratio(any_value(month_rules.capacity_peak_hours + month_rules.capacity_other_hours))
        )::bigint as price_e10,
        'the peak and off-peak rates weighted by their hours: '
        || string_agg(distinct owed.source, '; ' order by owed.source) as source,
        bool_or(owed.provisional or (owed.unit != 'EUR/kWh' and owed.loss_is_provisional)) as provisional,
        true as estimated
    from owed
    inner join month_rules on owed.month = month_rules.month
    where owed.capacity_method = 'mean' and owed.rate in ('capacity.peak', 'capacity.offpeak')
    group by owed.month, owed.offer, owed.tariff_class
),

-- Bills show the residents' exemption, and what is taken back of it, on lines of their own.
exemption as (
    select
        passed.* replace (
            parts.component as component,
            parts.component as measure,
            parts.description as description,
            case when parts.is_free then 0 else passed.price_e10 end as price_e10
        )
    from passed
    cross join (
        values
        ('excise_exempt', 'Accisa, consumi esenti', true),
        ('excise_clawback', 'Accisa, recupero dell''esenzione', false)
    ) as parts (component, description, is_free)
    where passed.rate = 'excise.household' and passed.tariff_class = 'TD_RESIDENT'
)

from passed
union all by name
from mean_capacity
union all by name
from exemption
