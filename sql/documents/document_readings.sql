-- The register readings behind the consumption that each invoice charges, with the months that each serves.
-- A reading taken while the point was not this customer's would show them another holder's consumption.
with charged as (
    select distinct
        batch_invoices.ordinal,
        batch_invoices.pod,
        batch_invoices.customer_id,
        document_lines.supply_month
    from document_lines
    inner join batch_invoices on document_lines.ordinal = batch_invoices.ordinal
    where document_lines.item_key = 'supply' and document_lines.kind = 'charge'
),

used as (
    select
        charged.ordinal,
        run_readings.day,
        run_readings.event,
        run_readings.quality,
        run_readings.f1_wh,
        run_readings.f2_wh,
        run_readings.f3_wh,
        run_readings.total_wh,
        run_readings.active_multiplier,
        list(distinct charged.supply_month) as supply_months
    from charged
    inner join run_readings on charged.pod = run_readings.pod and charged.supply_month = run_readings.supply_month
    inner join document_holders as holders on charged.pod = holders.pod and charged.customer_id = holders.customer_id
    -- A reading is of the end of its day, so the eve of a supply has its opening one.
    where
        run_readings.day >= holders.start_date - (run_readings.event != 'removal')::integer
        and run_readings.day <= holders.end_date - (run_readings.event = 'fitting')::integer
    group by all
)

select
    *,
    row_number() over (order by day, event in ('fitting', 'activation'), total_wh) as place
from used
