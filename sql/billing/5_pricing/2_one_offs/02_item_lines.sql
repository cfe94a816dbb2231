-- The lines for the charges table and for the TV licence's instalments, which fall due on the first of a month.
-- NULL in amount_eur means that nothing gives the item a price.
-- needs: (select pod from charges union all select pod from spans where tv_licence)
-- columns: pm_id integer, customer_id varchar, offer varchar, component varchar, description varchar, source varchar
-- columns: vat_rate decimal(12, 2), vat_nature varchar, intent_protocol varchar, intent_date date, day date
-- columns: is_automatic boolean, is_credit boolean, item_key varchar, amount_eur decimal(18, 2)
with listed as (
    select * from charges
    where cancelled is not true and obstacle is null
),

instalments as (
    select
        spans.pm_id,
        spans.pod,
        spans.customer_id,
        spans.start_date as contract_start,
        spans.month,
        spans.month as day,
        'tv_licence' as item,
        '' as reference,
        true as is_automatic
    from spans
    inner join month_rules on spans.month = month_rules.month
    anti join listed on spans.pod = listed.pod and spans.month = month_of(listed.day) and listed.item = 'tv_licence'
    where
        spans.tv_licence
        and spans."use" = 'resident'
        and spans.first_day = spans.month
        and month(spans.month) <= month_rules.tv_licence_instalments
),

owed as (
    select
        point_months.pm_id,
        listed.*,
        false as is_automatic
    from listed
    inner join point_months on listed.pod = point_months.pod and listed.month = point_months.month
    anti join deferrals on point_months.pm_id = deferrals.pm_id and listed.customer_id = deferrals.customer_id
    union all by name
    from instalments
),

due as (
    select
        owed.*,
        contracts.offer,
        coalesce(contracts.vat_rate, class_terms.vat_rate) as contract_vat_rate,
        contracts.vat_nature as contract_vat_nature,
        contracts.intent_protocol,
        contracts.intent_date
    from owed
    inner join contracts on owed.pod = contracts.pod and owed.contract_start = contracts.start_date
    -- VAT goes by use alone, so any class of that use tells it.
    left join class_terms
        on
            owed.month = class_terms.month
            and class_terms.tariff_class = if(contracts."use" = 'business', 'BTA1', 'TD_' || upper(contracts."use"))
),

priced as (
    select
        due.*,
        items.adds,
        items.credit as is_credit,
        coalesce(due.description, items.description, due.item)
        || if(due.reference = '', '', ' (' || due.reference || ')') as shown,
        coalesce(due.amount_eur, if(items.credit, -1, 1) * coalesce(items.amount_eur, one_off_rates.value))
            as price_eur,
        case
            when due.amount_eur is not null then 'the charges table' else coalesce(one_off_rates.source, items.source)
        end as source,
        coalesce(due.vat_nature, items.vat_nature) as own_vat_nature
    from due
    left join items on due.offer = items.offer and due.item = items.item
    left join one_off_rates on month_of(due.day) = one_off_rates.month and items.rate = one_off_rates.rate
),

with_fees as (
    select
        * replace (
            shown as description,
            coalesce(vat_rate, if(own_vat_nature is null, contract_vat_rate, 0)) as vat_rate,
            coalesce(own_vat_nature, contract_vat_nature) as vat_nature
        ),
        item as component
    from priced
    union all by name
    select
        priced.* replace (
            items.source as source,
            items.description as description,
            items.amount_eur as price_eur,
            items.credit as is_credit,
            coalesce(priced.vat_rate, if(priced.vat_nature is null, priced.contract_vat_rate, 0)) as vat_rate,
            coalesce(priced.vat_nature, priced.contract_vat_nature) as vat_nature
        ),
        items.item as component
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
    intent_protocol,
    intent_date,
    day,
    is_automatic,
    is_credit,  -- NULL for an item that no tariff file knows
    concat_ws('/', 'charge', day, item, reference) as item_key,
    price_eur::decimal(18, 2) as amount_eur
from with_fees
where price_eur is distinct from 0
