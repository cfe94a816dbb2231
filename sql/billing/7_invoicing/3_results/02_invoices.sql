-- A row for each invoice, added up from the lines as they were written. VAT is taken once for each rate.
-- `ordinal` is its place in the shard, from which its number follows when the run is issued.
with by_rate as (
    select
        invoice_id,
        vat_rate,
        sum(amount_eur)::decimal(18, 2) as net_eur,
        sum(metered_wh)::bigint as metered_wh,
        sum(amount_eur) filter (where prescribed)::decimal(18, 2) as prescribed_eur,
        sum(amount_eur) filter (where counts_for_stamp_duty(vat_nature)) as stamp_base_eur,
        min(period_from) filter (where item_key in ('supply', 'closing')) as period_from,
        max(period_to) filter (where item_key in ('supply', 'closing')) as period_to,
        bool_or(kind = 'reversal') as has_reversal,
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
        sum(vat_on(by_rate.prescribed_eur, vat_rate)) as prescribed_vat_eur,
        sum(stamp_base_eur) as stamp_base_eur,
        min(period_from) as period_from,
        max(period_to) as period_to,
        bool_or(has_reversal) as has_reversal,
        bool_or(estimated) as estimated,
        row_number() over (order by invoice_id)::integer as ordinal
    from by_rate
    group by invoice_id
),

billed as (
    select
        totals.*,
        document_terms.* exclude (invoice_id),
        totals.net_eur + totals.vat_eur as total_eur,
        totals.net_eur + if(document_terms.split_payment, 0, totals.vat_eur) as owed_eur,
        greatest(totals.prescribed_eur + if(document_terms.split_payment, 0, totals.prescribed_vat_eur), 0)
            as contestable_eur,
        -- A credit note reduces what was invoiced before. Any other negative total is an invoice.
        total_eur < 0 and (
            getvariable('format_version') = 1
            or totals.has_reversal and totals.vat_eur <= 0
            or totals.period_from is null and totals.vat_eur < 0
        ) as is_credit_note,
        -- Taking back the days after the end closes a supply too.
        coalesce(
            document_terms.supply_end
            between totals.period_from - if(getvariable('format_version') = 1, 0, 1) and totals.period_to,
            false
        ) as is_closing
    from totals
    inner join document_terms on totals.invoice_id = document_terms.invoice_id
),

-- Most customers have one invoice and no credit, and are asked for what it says.
with_credit as (
    select
        pod,
        customer_id
    from billed
    group by pod, customer_id
    having count(*) > 1 or min(owed_eur) < 0
    union
    select
        pod,
        customer_id
    from credit_balances
),

-- A carried credit is the gap between what has been asked for, which never falls, and what is owed.
running as (
    select
        billed.invoice_id,
        billed.pod,
        billed.customer_id,
        billed.owed_eur,
        coalesce(credit_balances.credit_eur, 0) as first_credit_eur,
        getvariable('credits') = 'carry'
        and billed.supply_end > last_day(getvariable('billing_month'))
        and coalesce(billed.supply_end != credit_balances.closed_on, true) as carries,
        sum(billed.owed_eur) over (partition by billed.pod, billed.customer_id order by billed.invoice_id)
        - first_credit_eur as owed_so_far_eur
    from billed
    semi join with_credit on billed.pod = with_credit.pod and billed.customer_id = with_credit.customer_id
    left join credit_balances on billed.pod = credit_balances.pod and billed.customer_id = credit_balances.customer_id
),

-- The documents of a reissue are settled together, so none asks for more than all of them leave owing.
settled as (
    select
        *,
        last_value(owed_so_far_eur) over whole as owed_in_all_eur,
        if(
            last_value(carries) over whole,
            greatest(least(max(owed_so_far_eur) over so_far, owed_in_all_eur), 0) - owed_so_far_eur,
            0
        ) as credit_after_eur
    from running
    window
        so_far as (partition by pod, customer_id order by invoice_id),
        whole as (so_far rows between unbounded preceding and unbounded following)
),

payable as (
    select
        invoice_id,
        pod,
        customer_id,
        credit_after_eur,
        coalesce(lag(credit_after_eur) over (partition by pod, customer_id order by invoice_id), first_credit_eur)
            as credit_before_eur,
        owed_eur - credit_before_eur + credit_after_eur as payable_eur
    from settled
),

-- Their debits add up to what they ask for together, and fall on the last of them first.
asked as (
    select
        *,
        least(
            payable_eur,
            sum(payable_eur) over (partition by pod, customer_id)
            - sum(greatest(payable_eur, 0)) over (partition by pod, customer_id order by invoice_id desc)
            + greatest(payable_eur, 0)
        ) as collectable_eur
    from payable
),

-- The accounts' newest list, unless it is too old to speak for the invoice's date.
unpaid_list as (
    select * from lake_unpaid
    where as_of between add_months(getvariable('invoice_date'), -1) and getvariable('invoice_date')
    qualify rank() over (order by as_of desc, source_id desc) = 1
),

overdue as (
    select
        customer_id,
        sum(unpaid_eur) as unpaid_eur,
        list(invoice_number order by due_date, invoice_number) as unpaid_invoices
    from unpaid_list
    where unpaid_eur > 0 and coalesce(due_date < as_of, true)
    group by customer_id
)

select
    billed.* replace (case when billed.is_closing then billed.supply_end end as supply_end),
    coalesce(asked.credit_before_eur, 0) as credit_before_eur,
    coalesce(asked.credit_after_eur, 0) as credit_after_eur,
    coalesce(asked.payable_eur, billed.owed_eur) as payable_eur,
    getvariable('invoice_date') as date,
    getvariable('invoice_date') + coalesce(billed.payment_days, month_rules.payment_days)::integer as due_date,
    if(billed.is_credit_note, 'credit_note', 'invoice') as document,
    if(
        if(billed.is_credit_note, -1, 1) * billed.stamp_base_eur > month_rules.stamp_duty_above_eur,
        month_rules.stamp_duty_eur,
        0
    ) as stamp_duty_eur,
    if(
        billed.payment = 'sdd',
        greatest(coalesce(asked.collectable_eur, billed.owed_eur) - billed.contestable_eur, 0),
        0
    ) as direct_debit_eur,
    listed.payments_as_of,
    case when listed.payments_as_of is not null then coalesce(overdue.unpaid_eur, 0) end as unpaid_eur,
    overdue.unpaid_invoices,
    getvariable('run_order')::integer as run_order
from billed
left join asked on billed.invoice_id = asked.invoice_id
inner join month_rules on month_rules.month = getvariable('billing_month')
cross join (select max(as_of) as payments_as_of from unpaid_list) as listed
left join overdue on billed.customer_id = overdue.customer_id
