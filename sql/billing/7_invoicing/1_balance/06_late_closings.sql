-- The supplies whose end was learned after their last day had been billed, and which have had no closing bill.
-- If the last month is owed just as it was billed, a line of no amount makes that bill.
-- needs: spans semi join standing_lines using (pm_id) where final_day = supply_end
-- columns: pm_id integer, customer_id varchar, offer varchar, source varchar, item_key varchar, position integer
-- columns: section varchar, quota varchar, component varchar, description varchar, period_from date, period_to date
-- columns: quantity decimal(18, 6), unit varchar, unit_price_eur integer, amount_eur integer, vat_rate decimal(12, 2)
-- columns: vat_nature varchar, intent_protocol varchar, intent_date date, estimated boolean, needs_line boolean
-- columns: delay_days bigint
with billed_to_the_end as (
    select spans.*
    from spans
    semi join standing_lines
        on
            spans.pm_id = standing_lines.pm_id
            and spans.customer_id = standing_lines.customer_id
            and spans.final_day <= standing_lines.period_to
            and standing_lines.item_key = 'supply'
    anti join holds on spans.pm_id = holds.pm_id
    where spans.final_day = spans.supply_end and getvariable('format_version') > 1
)

select
    ended.pm_id,
    ended.customer_id,
    ended.offer,
    'the contract' as source,
    'closing' as item_key,
    4000 as position,
    'other' as section,
    'fixed' as quota,
    'closing' as component,
    'Chiusura della fornitura' as description,
    ended.supply_end as period_from,
    ended.supply_end as period_to,
    1::decimal(18, 6) as quantity,
    'item' as unit,
    0 as unit_price_eur,
    0 as amount_eur,
    ended.vat_rate,
    ended.vat_nature,
    ended.intent_protocol,
    ended.intent_date,
    false as estimated,
    unchanged_items.pm_id is not null as needs_line,
    getvariable('invoice_date') - ended.supply_end
    - if(ended.paperless, month_rules.closing_bill_days_paperless, month_rules.closing_bill_days_paper)::integer
        as delay_days
from billed_to_the_end as ended
inner join month_rules on ended.month = month_rules.month
anti join issued_invoices
    on
        ended.pod = issued_invoices.pod
        and ended.customer_id = issued_invoices.customer_id
        and issued_invoices.is_closing
        and coalesce(
            ended.supply_end = issued_invoices.supply_end,
            ended.supply_end between issued_invoices.period_from and issued_invoices.period_to
        )
left join unchanged_items
    on
        ended.pm_id = unchanged_items.pm_id
        and ended.customer_id = unchanged_items.customer_id
        and unchanged_items.item_key = 'supply'
