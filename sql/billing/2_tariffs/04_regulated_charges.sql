-- The regulated charges of each month, offer and class, with prices in 1e-10 EUR.
with owed as (
    select
        class_rates.*,
        offers.offer,
        class_terms.loss_e6,
        scaled(class_rates.value, 10000000000) as price_e10,
        case when list_contains(offers.pass_through, 'capacity_hourly') then class_terms.capacity_method end
            as capacity_method,
        list_has_any(class_rates.pass_through, offers.pass_through) or len(class_rates.pass_through) = 0 as is_passed,
        -- DispBT is owed by all when an offer lists it by name, else only as the last-resort charge.
        case when not list_contains(offers.pass_through, class_rates.rate) then class_rates.last_resort end
            as for_last_resort
    from class_rates
    inner join
        class_terms
        on class_rates.month = class_terms.month and class_rates.tariff_class = class_terms.tariff_class
    cross join offers
    where class_rates.section is not null
),

as_listed as (
    select
        month,
        offer,
        tariff_class,
        position,
        rate,
        section,
        unit,
        second_hand,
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
                * (1000000 + case when owed.unit = 'EUR/kWh' then 0 else owed.loss_e6 end)
                * case
                    when owed.rate = 'capacity.peak' then month_rules.capacity_peak_hours else
                        month_rules.capacity_other_hours
                end::bigint
            ),
            any_value(month_rules.capacity_peak_hours + month_rules.capacity_other_hours)::bigint * 1000000
        )::bigint as price_e10,
        'the peak and off-peak rates weighted by their hours: '
        || string_agg(distinct owed.source, '; ' order by owed.source) as source,
        true as estimated
    from owed
    inner join month_rules on owed.month = month_rules.month
    where owed.capacity_method = 'mean' and owed.rate in ('capacity.peak', 'capacity.offpeak')
    group by owed.month, owed.offer, owed.tariff_class
),

-- Bills show the residents' exemption, and what is taken back of it, on lines of their own.
exemption as (
    select
        as_listed.* replace (
            parts.component as component,
            parts.component as measure,
            parts.description as description,
            case when parts.is_free then 0 else as_listed.price_e10 end as price_e10
        )
    from as_listed
    cross join (
        values
        ('excise_exempt', 'Accisa, consumi esenti', true),
        ('excise_clawback', 'Accisa, recupero dell''esenzione', false)
    ) as parts (component, description, is_free)
    where as_listed.rate = 'excise.household' and as_listed.tariff_class = 'TD_RESIDENT'
)

from as_listed
union all by name
from mean_capacity
union all by name
from exemption
