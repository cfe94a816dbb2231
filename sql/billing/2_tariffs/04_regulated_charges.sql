-- The regulated charges of each month, offer and class, as the offer passes them through.
with owed as (
    select
        class_rates.* replace (
            coalesce(own.unit, class_rates.unit) as unit,
            if(own.value is null, class_rates.source, offers.source) as source,
            if(own.value is null, class_rates.derived, null) as derived,
            own.value is null and class_rates.second_hand as second_hand,
            own.value is null and class_rates.provisional as provisional
        ),
        offers.offer,
        class_terms.loss_e6,
        class_terms.loss_is_provisional,
        as_price(coalesce(own.value, class_rates.value)) as price_e10,
        case when list_contains(offers.pass_through, 'capacity_hourly') then class_terms.capacity_method end
            as capacity_method,
        list_has_any(class_rates.pass_through, offers.pass_through) or len(class_rates.pass_through) = 0 as is_passed,
        -- A last-resort charge is owed by all when an offer lists it by name, else only by those whose service it is.
        case when not list_contains(offers.pass_through, class_rates.rate) then class_rates.last_resort end
            as for_last_resort
    from class_rates
    inner join
        class_terms
        on class_rates.month = class_terms.month and class_rates.tariff_class = class_terms.tariff_class
    cross join offers
    left join offer_rates as own
        on
            offers.offer = own.offer
            and class_rates.rate = own.rate
            and class_rates.month between own.first_month and coalesce(own.last_month, far_future())
    where class_rates.section is not null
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
