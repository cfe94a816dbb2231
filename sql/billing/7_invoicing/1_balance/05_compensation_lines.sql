-- The automatic compensation for a late bill. Only days billed for the first time count, so it is
-- paid once and never on a recalculation. It goes by the last of those days.
-- needs: spans join month_rules as r using (month) where getvariable('invoice_date') - final_day > shortest_term(r)
-- columns: pm_id integer, customer_id varchar, offer varchar, source varchar, item_key varchar, position integer
-- columns: section varchar, quota varchar, component varchar, description varchar, period_from date, period_to date
-- columns: quantity decimal(18, 6), unit varchar, unit_price_eur decimal(12, 2), amount_eur decimal(12, 2)
-- columns: vat_rate integer, vat_nature varchar, estimated boolean
with billed_before as (
    select distinct
        pm_id,
        period_from,
        period_to
    from past_lines
    where item_key = 'supply'
),

first_billed as (
    select spans.*
    from spans
    anti join holds on spans.pm_id = holds.pm_id
    anti join billed_before
        on
            spans.pm_id = billed_before.pm_id
            and spans.first_day <= billed_before.period_to
            and spans.final_day >= billed_before.period_from
),

last_spans as (
    select
        arg_max(
            struct_pack(pm_id, offer, month, final_day, paperless, is_closing := final_day = supply_end), final_day
        ) as span,
        customer_id
    from first_billed
    group by pod, customer_id
),

delays as (
    select
        span.*,
        getvariable('invoice_date') - span.final_day - case
            when not span.is_closing then month_rules.periodic_bill_days
            when span.paperless then month_rules.closing_bill_days_paperless
            else month_rules.closing_bill_days_paper
        end::integer as delay_days
    from (select
        customer_id,
        unnest(span)
    from last_spans) as span
    inner join month_rules on span.month = month_rules.month
)

select
    delays.pm_id,
    delays.customer_id,
    delays.offer,
    compensation_scale.source,
    'compensation' as item_key,
    3000 as position,
    'other' as section,
    'fixed' as quota,
    'late_bill_compensation' as component,
    'Indennizzo automatico per '
    || delays.delay_days
    || if(delays.delay_days = 1, ' giorno', ' giorni')
    || ' di ritardo' as description,
    getvariable('invoice_date') as period_from,
    getvariable('invoice_date') as period_to,
    1::decimal(18, 6) as quantity,
    'item' as unit,
    -compensation_scale.amount_eur as unit_price_eur,
    -compensation_scale.amount_eur as amount_eur,
    0 as vat_rate,
    'N1' as vat_nature,
    false as estimated
from delays
asof inner join
    compensation_scale
    on delays.is_closing = compensation_scale.is_closing and delays.delay_days >= compensation_scale.delay_days
