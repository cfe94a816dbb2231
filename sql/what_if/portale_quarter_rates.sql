-- The regulated prices that the Portale's estimate takes for one customer: the quarter's mean of those that an offer
-- passes through, and the month's own of the others.
with customer as (
    select
        class_terms.tariff_class,
        from_millionths(class_terms.loss_e6) as loss_factor,
        class_terms.vat_rate,
        case
            when getvariable('use') != 'business' then 'protected'
            when getvariable('voltage') = 'MT' then 'safeguard'
            else 'gradual'
        end as last_resort
    from class_terms
    inner join month_rules on class_terms.month = month_rules.month
    where
        class_terms.month = getvariable('month')
        and class_terms.tariff_class = tariff_class_of(
            getvariable('use'), getvariable('voltage'), getvariable('power_kw'), getvariable('power_kw'), month_rules
        )
)

select
    customer.loss_factor,
    customer.vat_rate,
    owed.rate,
    owed.section,
    owed.unit,
    owed.measure,
    from_e10(divide(sum(owed.price_e10), if(owed.section = 'sales', 3, 1))) as price_eur,
    string_agg(strftime(owed.month, '%Y-%m'), ', ' order by owed.month) filter (where owed.price_e10 is null)
        as missing_months
from regulated_charges as owed
inner join customer on owed.tariff_class = customer.tariff_class
where
    owed.offer = getvariable('offer')
    and date_trunc('quarter', owed.month) = date_trunc('quarter', getvariable('month'))
    and (owed.section = 'sales' or owed.month = getvariable('month'))
    and coalesce(owed.for_last_resort = customer.last_resort, true)
    and owed.people is null
    and owed.unit != 'EUR/kvarh'
group by customer.loss_factor, customer.vat_rate, owed.rate, owed.component, owed.section, owed.unit, owed.measure
