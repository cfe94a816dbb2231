-- What is wrong with a point's one-off items. One that was issued as it stands is no longer doubted.
-- needs: item_lines
-- columns: pm_id integer, reason varchar, detail varchar, can_release boolean
with unissued as (
    select * from item_lines
    anti join standing_lines using (pm_id, customer_id, item_key, component, amount_eur)
    where getvariable('format_version') > 1
),

other_names (item, spelling) as (
    values
    ('tv_licence', 'tv'), ('tv_licence', 'canone'), ('tv_licence', 'canonetv'), ('tv_licence', 'canonerai'),
    ('social_bonus_one_off', 'socialbonus'), ('social_bonus_one_off', 'bonussociale'),
    ('credit', 'accredito'), ('compensation', 'indennizzo'), ('interest', 'interessi'),
    ('interest', 'interessidimora'), ('interest', 'mora'), ('cmor', 'corrispettivocmor')
),

spellings as (
    select
        offer,
        item,
        letters_of(item) as spelling
    from items
    union all
    select
        null,
        item,
        spelling
    from other_names
)

select
    pm_id,
    'unpriced_item' as reason,
    concat(
        component, ' of ', day, ' needs ', if(amount_eur is null, 'amount_eur', 'vat_rate'), ' in the charges table'
    ) as detail,
    false as can_release
from item_lines
where not is_automatic and (amount_eur is null or vat_rate is null or is_beyond_any_item(amount_eur))
union all
select
    pm_id,
    'missing_rate',
    'no value in ' || strftime(day, '%Y-%m') || ' for TD_RESIDENT of tv_licence',
    false
from item_lines
where is_automatic and amount_eur is null and getvariable('provisional_rates_months') = 0
union all
select
    pm_id,
    'unpriced_item',
    concat(component, ' of ', day, ' is under N3.5, but the contract has no letter of intent'),
    false
from unissued
where vat_rate = 0 and vat_nature = 'N3.5' and (intent_protocol is null or intent_date is null)
union all
select
    pm_id,
    'doubtful_item',
    concat(component, ' of ', day, ' is a credit, but ', amount_eur, ' would charge it: write ', -amount_eur),
    true
from unissued
where is_credit and amount_eur > 0
union all
select
    unissued.pm_id,
    'doubtful_item',
    concat(unissued.component, ' of ', unissued.day, ' is a single payment, and this customer has another that year'),
    true
from unissued
inner join point_months on unissued.pm_id = point_months.pm_id
inner join charges
    on
        point_months.pod = charges.pod
        and unissued.customer_id = charges.customer_id
        and unissued.component = charges.item
        and year(unissued.day) = year(charges.day)
where
    charges.item = 'social_bonus_one_off'
    and charges.cancelled is not true
    and coalesce(charges.amount_eur < 0, true)
    and unissued.amount_eur < 0
group by unissued.pm_id, unissued.component, unissued.day, unissued.item_key
having count(*) > 1
union all
select
    pm_id,
    'doubtful_item',
    concat(component, ' of ', day, ' would carry VAT and never be returned: a deposit is the contract''s deposit_eur'),
    true
from unissued
where is_credit is null and vat_rate > 0 and regexp_matches(component, 'deposit|cauzion')
union all
select
    unissued.pm_id,
    'doubtful_item',
    concat(unissued.component, ' of ', unissued.day, ' is not a known item: is it ', min(spellings.item), '?'),
    true
from unissued
inner join spellings
    on
        coalesce(unissued.offer = spellings.offer, true)
        and is_near_miss(letters_of(unissued.component), spellings.spelling)
where unissued.is_credit is null
group by unissued.pm_id, unissued.component, unissued.day
