-- The invoices that this run reissues, each with the id of its credit note, which sorts before the new invoice's.
-- An invoice is credited whole, so it waits while any of its months is held or outside the run.
-- needs: reissued_invoices
-- columns: invoice_id varchar, credit_note_id varchar
with waiting as (
    select reissued_lines.invoice_id
    from reissued_lines
    left join point_months on reissued_lines.pod = point_months.pod and reissued_lines.supply_month = point_months.month
    where point_months.pm_id is null or point_months.pm_id in (select holds.pm_id from holds)
)

select
    invoice_id,
    invoice_id_of(pod, '0' || row_number() over (partition by pod order by invoice_id)) as credit_note_id
from reissued_invoices
anti join waiting using (invoice_id)
