-- Every charge but energy, as a price on a measure, for each month, offer and class.
-- A line's cents are its quantity in millionths, times cents_numerator, over cents_denominator.
with sellers as (
    select
        run_months.month,
        tariff_classes.tariff_class,
        offer_charges.* exclude (price, position),
        offer_charges.position + 100 as position,
        scaled(offer_charges.price, 10000000000) as price_e10
    from run_months
    cross join tariff_classes
    cross join offer_charges
),

charges as (
    from sellers
    union all by name
    select * replace (position + 1000 as position) from regulated_charges
),

as_fractions as (
    select
        *,
        price_e10::hugeint * 10000 as numerator_e10,
        case when unit like '%/year' then 12 else 1 end
        * (10000 + case when vat_included then scaled(vat_rate, 100) else 0 end) as denominator,
        gcd(numerator_e10, denominator::hugeint * 100000000000000) as common_factor,
        case
            when unit in ('EUR/year', 'EUR/month') then 'month'
            when unit like 'EUR/kW/%' then 'kW-month'
            else replace(replace(unit, 'EUR/', ''), '_with_losses', '')
        end as quantity_unit
    from charges
    -- A charge of nothing is no line; the exemption is shown all the same.
    where price_e10 is distinct from 0 or component = 'excise_exempt'
)

select
    row_number() over (order by month, offer, tariff_class, position, component)::integer as card_id,
    month,
    offer,
    tariff_class,
    position,
    rate,
    section,
    component,
    description,
    source,
    coalesce(measure, quantity_unit) || case when unit like '%_with_losses' then '+losses' else '' end as measure,
    quantity_unit,
    plain(from_e10(price_e10))
    || ' '
    || replace(unit, '_', ' ')
    || if(vat_included, ', VAT included', '') as listed_price,
    case quantity_unit
        when 'kWh' then 'energy' when 'kW-month' then 'power' when 'kvarh' then 'reactive' else 'fixed'
    end as quota,
    from_e10(divide(numerator_e10, denominator)) as unit_price_eur,
    (numerator_e10 // common_factor)::bigint as cents_numerator,
    (denominator::hugeint * 100000000000000 // common_factor)::bigint as cents_denominator,
    vat_rate,
    term_months,
    coalesce(estimated, false) as estimated,
    coalesce(second_hand, false) as second_hand,
    option as for_option,
    payment as for_payment,
    paperless as for_paperless,
    curve as for_curve,
    for_last_resort,
    people[1] as min_people,
    people[2] as max_people
from as_fractions
