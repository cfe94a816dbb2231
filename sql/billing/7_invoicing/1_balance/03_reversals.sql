-- What is taken back. A held point-month keeps what it was billed.
select
    standing_lines.* exclude (invoice_id, run_order, pod, supply_month, kind, cause, prescribed) replace (
        -standing_lines.quantity as quantity,
        -standing_lines.amount_eur as amount_eur,
        -standing_lines.metered_wh as metered_wh,
        standing_lines.invoice_id as reverses_invoice_id
    ),
    due_reissues.credit_note_id
from standing_lines
left join due_reissues on standing_lines.invoice_id = due_reissues.invoice_id
anti join holds on standing_lines.pm_id = holds.pm_id
anti join unchanged_items
    on
        standing_lines.pm_id = unchanged_items.pm_id
        and standing_lines.customer_id = unchanged_items.customer_id
        and standing_lines.item_key = unchanged_items.item_key
