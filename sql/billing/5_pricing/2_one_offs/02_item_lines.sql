-- The lines for the charges table. NULL in amount_eur means that nothing gives the item a price.
with due as (
    select
        point_months.pm_id,
        charges.customer_id,
        charges.month,
        charges.day,
        charges.item,
        charges.reference,
        charges.amount_eur,
        charges.vat_rate,
        charges.description,
        contracts.offer,
        coalesce(contracts.vat_rate, class_terms.vat_rate) as contract_vat_rate
    from charges
    inner join point_months on charges.pod = point_months.pod and charges.month = point_months.month
    inner join contracts on charges.pod = contracts.pod and charges.contract_start = contracts.start_date
    -- VAT goes by use alone, so any class of that use tells it.
    left join class_terms
        on
            charges.month = class_terms.month
            and class_terms.tariff_class = if(contracts."use" = 'business', 'BTA1', 'TD_' || upper(contracts."use"))
    anti join deferrals on point_months.pm_id = deferrals.pm_id and charges.customer_id = deferrals.customer_id
    where charges.cancelled is not true
),

priced as (
    select
        due.*,
        items.adds,
        coalesce(due.description, items.description, due.item)
        || if(due.reference = '', '', ' (' || due.reference || ')') as shown,
        coalesce(due.amount_eur, if(items.credit, -1, 1) * coalesce(items.amount_eur, one_off_rates.value))
            as price_eur,
        case
            when due.amount_eur is not null then 'the charges table' else coalesce(one_off_rates.source, items.source)
        end as source,
        coalesce(due.vat_rate, if(items.vat_nature is null, due.contract_vat_rate, 0)) as line_vat_rate,
        items.vat_nature
    from due
    left join items on due.offer = items.offer and due.item = items.item
    left join one_off_rates on month_of(due.day) = one_off_rates.month and items.rate = one_off_rates.rate
),

with_fees as (
    select
        pm_id,
        customer_id,
        offer,
        day,
        item,
        reference,
        source,
        vat_nature,
        item as component,
        shown as description,
        price_eur,
        line_vat_rate as vat_rate
    from priced
    union all
    select
        priced.pm_id,
        priced.customer_id,
        priced.offer,
        priced.day,
        priced.item,
        priced.reference,
        items.source,
        null,
        items.item as component,
        items.description,
        items.amount_eur,
        coalesce(priced.vat_rate, priced.contract_vat_rate)
    from priced
    inner join items on priced.offer = items.offer and priced.adds = items.item
)

select
    pm_id,
    customer_id,
    offer,
    component,
    description,
    source,
    vat_rate,
    vat_nature,
    day,
    concat_ws('/', 'charge', day, item, reference) as item_key,
    price_eur::decimal(18, 2) as amount_eur
from with_fees
where price_eur is distinct from 0
