-- Tax data that is billed as given, but is unlikely to be lawful or to be paid.
with billed as (
    select
        spans.*,
        length(given.sdi_code) = 6 and given.sdi_code != '000000' as is_public_body
    from spans
    inner join lake_contracts as given
        on spans.pod = given.pod and spans.start_date = given.start_date and spans.source_id = given.source_id
    where
        length(given.sdi_code) = 6
        or spans.tv_licence
        or spans.vat_rate = 0
        or not is_italian_vat_rate(spans.vat_rate)
        or spans.split_payment
        or (spans.social_bonus > 0 and spans."use" = 'business')
),

-- A household has one licence and one bonus, whatever its points.
repeated as (
    select
        spans.pm_id,
        if(spans.tv_licence and other.tv_licence, 'tv_licence', 'social_bonus') as subject,
        other.pod as other_pod
    from spans
    inner join household_contracts as other on spans.customer_id = other.customer_id and spans.pod != other.pod
    where
        (spans.tv_licence or spans.social_bonus > 0)
        and (other.tv_licence or other.social_bonus > 0)
        and spans."use" != 'business'
        and other."use" != 'business'
        and spans.first_day between other.start_date and other.end_date
        and (
            (spans.tv_licence and other.tv_licence)
            or (
                spans.social_bonus > 0 and other.social_bonus > 0
                and greatest(spans.first_day, spans.social_bonus_from, other.social_bonus_from)
                <= least(spans.final_day, spans.social_bonus_to, other.social_bonus_to)
            )
        )
),

rated as (
    select
        pm_id,
        'the contract' as subject,
        vat_rate,
        vat_nature
    from billed
    union all
    select
        pm_id,
        concat(component, ' of ', day),
        vat_rate,
        vat_nature
    from item_lines
    anti join billed using (pm_id, vat_rate)
)

select
    pm_id,
    if(vat_rate = 0, 'zero_vat_without_nature', 'unknown_vat_rate') as code,
    if(
        vat_rate = 0,
        subject || ' has no VAT and no vat_nature, so it goes out as N2.2',
        subject || ' has VAT at ' || plain(vat_rate) || '%, which is not an Italian rate'
    ) as detail
from rated
where vat_rate = 0 and vat_nature is null or not is_italian_vat_rate(vat_rate)
union all
select
    pm_id,
    'public_body_without_cig',
    'the sdi_code is a public office''s, and the contract has no cig'
from billed
where is_public_body and cig is null
union all
select
    pm_id,
    'doubtful_tax_position',
    case
        when is_public_body then 'the sdi_code is a public office''s, and split_payment is not set'
        when split_payment then 'a household has split_payment, so its VAT is not collected'
        else 'a household has the vat_nature ' || vat_nature || ', which is for businesses'
    end
from billed
where
    (is_public_body and not split_payment and vat_rate > 0)
    or (
        "use" != 'business' and is_public_body is not true
        and ((split_payment and vat_rate > 0) or vat_nature = 'N3.5' or starts_with(vat_nature, 'N6'))
    )
union all
select
    pm_id,
    'household_item_twice',
    concat(subject, ' is also on this customer''s ', min(other_pod))
from repeated
group by pm_id, subject
union all
select
    pm_id,
    'unbilled_item',
    'social_bonus is not credited: the point is a business''s'
from billed
where social_bonus > 0 and "use" = 'business'
union all
-- A letter is for one calendar year, and may be sent in the last months of the year before.
select
    pm_id,
    'old_letter_of_intent',
    'the letter of intent is dated ' || intent_date || ', and this invoice is of ' || year(getvariable('invoice_date'))
from billed
where vat_nature = 'N3.5' and year(add_months(intent_date, 3)) < year(getvariable('invoice_date'))
union all
select
    pm_id,
    'unbilled_item',
    'tv_licence is not billed: only a resident can owe it'
from billed
where tv_licence and "use" != 'resident'
union all
select
    pm_id,
    'tv_licence_waits',
    'the instalment of ' || strftime(day, '%Y-%m') || ' has no rate yet'
from item_lines
where is_automatic and amount_eur is null and getvariable('provisional_rates_months') > 0
union all
select
    pm_id,
    'taxed_compensation',
    concat(component, ' of ', day, ' reads as compensation, but carries VAT')
from item_lines
where vat_rate > 0 and description ilike '%indennizz%'
union all
select
    pm_id,
    'late_closing_bill',
    concat('the supply ended on ', period_to, ', so its closing bill is ', delay_days, ' day')
    || if(delay_days = 1, ' late', 's late')
from late_closings
where delay_days > 0
