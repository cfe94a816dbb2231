-- The run's lines: what is owed now, less what has been issued. These are the stored columns.
with charges_due as (
    select * from owed_lines anti join unchanged_items using (pm_id, customer_id, item_key)
    union all by name
    from compensation_lines
    union all by name
    select * exclude (delay_days, needs_line) from late_closings
    where needs_line
),

all_lines as (
    select
        *,
        'charge' as kind
    from charges_due
    union all by name
    select
        *,
        'reversal' as kind
    from reversals
    union all by name
    from restated_lines
),

-- The years run from the last day on which the bill would have been on time. Format 1 counted from the period's end.
prescription as (
    select
        add_months(getvariable('invoice_date'), -prescription_months)
        - if(getvariable('format_version') = 1, 0, periodic_bill_days::integer) as before_day
    from month_rules
    where month = getvariable('billing_month')
)

select
    coalesce(all_lines.credit_note_id, accounts.invoice_id) as invoice_id,
    accounts.pod,
    getvariable('billing_month') as billing_month,
    accounts.month as supply_month,
    all_lines.kind,
    all_lines.section,
    all_lines.component,
    all_lines.band,
    all_lines.quantity::decimal(18, 6) as quantity,
    all_lines.unit,
    all_lines.unit_price_eur::decimal(18, 10) as unit_price_eur,
    all_lines.amount_eur::decimal(18, 2) as amount_eur,
    all_lines.vat_rate::decimal(5, 2) as vat_rate,
    all_lines.estimated,
    nullif(all_lines.provisional, false) as provisional,
    all_lines.description,
    all_lines.period_from,
    all_lines.period_to,
    case
        when all_lines.credit_note_id is not null then 'reissue'
        when accounts.is_recalculated then if(starts_with(all_lines.item_key, 'charge'), 'charges', accounts.cause)
    end as cause,
    all_lines.reverses_invoice_id,
    nature_of(all_lines.vat_rate, all_lines.vat_nature) as vat_nature,
    case when all_lines.vat_rate = 0 and all_lines.vat_nature = 'N3.5' then all_lines.intent_protocol end
        as intent_protocol,
    case when all_lines.vat_rate = 0 and all_lines.vat_nature = 'N3.5' then all_lines.intent_date end as intent_date,
    all_lines.period_to < (select prescription.before_day from prescription) as prescribed,
    all_lines.source,
    all_lines.offer,
    all_lines.customer_id,
    all_lines.quota,
    all_lines.item_key,
    all_lines.position::integer as position,
    coalesce(all_lines.metered_wh, 0)::bigint as metered_wh,
    coalesce(all_lines.is_restated, false) as is_restated,
    getvariable('run_order')::integer as run_order
from all_lines
inner join accounts on all_lines.pm_id = accounts.pm_id and all_lines.customer_id = accounts.customer_id
