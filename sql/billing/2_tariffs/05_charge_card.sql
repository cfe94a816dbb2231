-- Every charge but energy and the clauses, as a price on a measure, for each month, offer and class.
-- A line's cents are its quantity in millionths, times cents_numerator, over cents_denominator.
with sellers as (
    select
        run_months.month,
        tariff_classes.tariff_class,
        offer_charges.* exclude (price, position, limits, tier),
        sellers_position(offer_charges.position) as position,
        as_price(offer_charges.price) as price_e10
    from run_months
    cross join tariff_classes
    cross join offer_charges
    where offer_charges.is_plain
),

charges as (
    select
        *,
        if(vat_included, vat_rate, null) as included_vat_rate
    from (
        from sellers
        union all by name
        select * replace (regulated_position(position) as position) from regulated_charges
    ) as both_kinds
    -- A charge of nothing is no line; the exemption is shown all the same.
    where price_e10 is distinct from 0 or component = 'excise_exempt'
),

-- Most prices are the same in every offer, so each is worked out once.
as_fractions as (
    select
        price_e10 as listed_e10,
        unit as listed_unit,
        included_vat_rate as listed_vat_rate,
        net_price_numerator(price_e10) as numerator_e10,
        net_price_denominator(unit, included_vat_rate) as denominator,
        gcd(numerator_e10, denominator * quantity_price_a_cent()) as common_factor,
        quantity_unit_of(unit) as quantity_unit,
        as_listed(price_e10, unit, included_vat_rate is not null) as listed_price,
        from_e10(divide(numerator_e10, denominator)) as unit_price_eur,
        (numerator_e10 // common_factor)::bigint as cents_numerator,
        (denominator * quantity_price_a_cent() // common_factor)::bigint as cents_denominator
    from charges
    group by price_e10, unit, included_vat_rate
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
    listed_price,
    quota_of(quantity_unit) as quota,
    unit_price_eur,
    cents_numerator,
    cents_denominator,
    vat_rate,
    term_months,
    coalesce(estimated, false) as estimated,
    coalesce(second_hand, false) as second_hand,
    coalesce(provisional, false) as provisional,
    option as for_option,
    payment as for_payment,
    paperless as for_paperless,
    curve as for_curve,
    for_last_resort,
    people[1] as min_people,
    people[2] as max_people
from charges
inner join as_fractions
    on
        charges.price_e10 is not distinct from as_fractions.listed_e10
        and charges.unit = as_fractions.listed_unit
        and charges.included_vat_rate is not distinct from as_fractions.listed_vat_rate
