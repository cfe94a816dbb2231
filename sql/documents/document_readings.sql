-- The register readings behind the consumption that each invoice charges.
with charged as (
    select distinct
        batch_invoices.ordinal,
        batch_invoices.pod,
        document_lines.supply_month
    from document_lines
    inner join batch_invoices on document_lines.ordinal = batch_invoices.ordinal
    where document_lines.item_key = 'supply' and document_lines.kind = 'charge'
),

used as (
    select distinct
        charged.ordinal,
        run_readings.day,
        run_readings.event,
        run_readings.quality,
        run_readings.f1_wh,
        run_readings.f2_wh,
        run_readings.f3_wh,
        run_readings.total_wh,
        run_readings.active_multiplier
    from charged
    inner join run_readings on charged.pod = run_readings.pod and charged.supply_month = run_readings.supply_month
)

select
    *,
    row_number() over (order by day, event in ('fitting', 'activation'), total_wh) as place
from used
