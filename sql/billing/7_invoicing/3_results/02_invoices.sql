-- A row for each invoice, added up from the lines as they were written. VAT is taken once for each rate.
-- `ordinal` is its place in the shard, from which its number follows when the run is issued.
with by_rate as (
    select
        invoice_id,
        vat_rate,
        sum(amount_eur)::decimal(18, 2) as net_eur,
        sum(metered_wh)::bigint as metered_wh,
        sum(amount_eur) filter (where prescribed)::decimal(18, 2) as prescribed_eur,
        min(period_from) filter (where item_key = 'supply') as period_from,
        max(period_to) filter (where item_key = 'supply') as period_to,
        bool_or(estimated and kind = 'charge') as estimated
    from written_lines
    group by invoice_id, vat_rate
),

totals as (
    select
        invoice_id,
        sum(net_eur)::decimal(18, 2) as net_eur,
        sum(vat_on(by_rate.net_eur, vat_rate))::decimal(18, 2) as vat_eur,
        to_kwh(sum(metered_wh)::bigint) as kwh,
        greatest(sum(prescribed_eur), 0)::decimal(18, 2) as prescribed_eur,
        min(period_from) as period_from,
        max(period_to) as period_to,
        bool_or(estimated) as estimated
    from by_rate
    group by invoice_id
),

holders as (
    select
        invoice_id,
        pod,
        customer_id,
        last_day(max(month)) as final_day
    from accounts
    group by invoice_id, pod, customer_id
),

last_rows as (
    select
        holders.invoice_id,
        holders.pod,
        max(contracts.start_date) as start_date
    from holders
    inner join contracts on holders.pod = contracts.pod and holders.customer_id = contracts.customer_id
    where holders.final_day >= contracts.start_date
    group by holders.invoice_id, holders.pod
),

current_rows as (
    select
        last_rows.invoice_id,
        contracts.*,
        given.name,
        given.tax_code,
        given.vat_number,
        given.address,
        given.postcode,
        given.city,
        given.province,
        given.country,
        given.supply_address,
        given.sdi_code,
        given.pec
    from last_rows
    inner join contracts on last_rows.pod = contracts.pod and last_rows.start_date = contracts.start_date
    inner join lake_contracts as given
        on
            contracts.pod = given.pod
            and contracts.start_date = given.start_date
            and contracts.source_id = given.source_id
),

-- A credit note may go to a customer whose contract has been withdrawn.
withdrawn_rows as (
    select
        holders.invoice_id,
        lake_contracts.*
    from holders
    anti join last_rows on holders.invoice_id = last_rows.invoice_id
    inner join lake_contracts on holders.pod = lake_contracts.pod and holders.customer_id = lake_contracts.customer_id
    qualify row_number() over (
        partition by holders.invoice_id
        order by lake_contracts.cancelled is true, lake_contracts.source_id desc, lake_contracts.start_date desc
    ) = 1
),

terms as (
    from current_rows
    union all by name
    from withdrawn_rows
)

select
    totals.invoice_id,
    row_number() over (order by totals.invoice_id)::integer as ordinal,
    getvariable('invoice_date') as date,
    getvariable('invoice_date') + month_rules.payment_days::integer as due_date,
    month_rules.month as billing_month,
    terms.customer_id,
    terms.pod,
    totals.kwh,
    totals.net_eur,
    totals.vat_eur,
    (totals.net_eur + totals.vat_eur)::decimal(18, 2) as total_eur,
    if(terms.split_payment, totals.net_eur, total_eur) as payable_eur,
    if(total_eur < 0, 'credit_note', 'invoice') as document,
    totals.period_from,
    totals.period_to,
    totals.estimated,
    totals.prescribed_eur,
    coalesce(terms.supply_end between totals.period_from and totals.period_to, false) as is_closing,
    coalesce(terms.split_payment, false) as split_payment,
    terms.offer,
    terms.activated_on,
    terms."use",
    terms.voltage,
    terms.power_kw,
    terms.available_kw,
    terms.payment,
    terms.paperless,
    terms.options,
    terms.annual_kwh,
    terms.name,
    terms.tax_code,
    terms.vat_number,
    terms.address,
    terms.postcode,
    terms.city,
    terms.province,
    terms.country,
    terms.supply_address,
    terms.sdi_code,
    terms.pec,
    null as cig,
    null as cup,
    null as excise_exemption,
    null as supply_province,
    null as masked_iban,
    null as mandate_id,
    null as voltage_v,
    null as social_bonus_to,
    null as supply_end,
    null as stamp_duty_eur,
    null as credit_before_eur,
    null as credit_after_eur,
    null as direct_debit_eur,
    null as payments_as_of,
    null as unpaid_eur,
    null as unpaid_invoices,
    getvariable('run_order')::integer as run_order
from totals
inner join terms on totals.invoice_id = terms.invoice_id
inner join month_rules on month_rules.month = getvariable('billing_month')
