-- The invoices with the stamp duty and the direct debit that their documents give. Format 1 stored neither.
-- The duty is as `stamp_duty_eur` in documents/tax_law.py has it, from the seller's own figures if there are any.
with stamp_bases as (
    select
        run_id,
        invoice_id,
        sum(amount_eur) as without_vat_eur,
        sum(amount_eur) filter (where counts_for_stamp_duty(vat_nature)) as stamped_eur
    from run_lines
    where vat_nature is not null and getvariable('seller_duty_eur') is not null
    group by run_id, invoice_id
),

prescribed_by_rate as (
    select
        run_id,
        invoice_id,
        vat_on(sum(amount_eur)::decimal(18, 2), vat_rate) as vat_eur
    from run_lines
    where prescribed
    group by run_id, invoice_id, vat_rate
),

prescribed_vat as (
    select
        run_id,
        invoice_id,
        sum(vat_eur) as vat_eur
    from prescribed_by_rate
    group by run_id, invoice_id
)

select
    run_invoices.* replace (
        if(
            if(run_invoices.document = 'credit_note', -1, 1)
            * if(run_invoices.stamp_duty_eur is null, stamp_bases.without_vat_eur, stamp_bases.stamped_eur)
            > getvariable('seller_duty_above_eur')::decimal(38, 2),
            getvariable('seller_duty_eur')::decimal(18, 2),
            coalesce(run_invoices.stamp_duty_eur, 0)
        )::decimal(18, 2) as stamp_duty_eur,
        coalesce(
            run_invoices.direct_debit_eur,
            if(
                run_invoices.payment = 'sdd',
                greatest(
                    run_invoices.payable_eur - run_invoices.prescribed_eur
                    - if(run_invoices.split_payment, 0, greatest(prescribed_vat.vat_eur, 0)),
                    0
                ),
                0
            )
        )::decimal(18, 2) as direct_debit_eur
    ),
    run_invoices.direct_debit_eur is null as is_of_format_1
from run_invoices
left join stamp_bases on run_invoices.run_id = stamp_bases.run_id and run_invoices.invoice_id = stamp_bases.invoice_id
left join prescribed_vat
    on run_invoices.run_id = prescribed_vat.run_id and run_invoices.invoice_id = prescribed_vat.invoice_id
