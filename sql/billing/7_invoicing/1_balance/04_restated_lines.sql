-- A reissued invoice's standing charges are reversed and priced afresh like any other. Its other lines cannot be:
-- reversals, compensation, and charges that a later invoice has taken back. Each of those goes on the credit note,
-- which mirrors the whole invoice, and again on the new invoice, so that the two cancel out.
-- needs: due_reissues
-- columns: pm_id integer, customer_id varchar, kind varchar, credit_note_id varchar, is_restated boolean
with settled as (
    select
        reissued_lines.* exclude (run_order, pod, cause, prescribed, is_restated),
        coalesce(reissued_lines.is_restated, false) as was_restated,
        point_months.pm_id,
        due_reissues.credit_note_id
    from reissued_lines
    inner join due_reissues on reissued_lines.invoice_id = due_reissues.invoice_id
    inner join point_months
        on reissued_lines.pod = point_months.pod and reissued_lines.supply_month = point_months.month
    anti join standing_lines
        on
            reissued_lines.invoice_id = standing_lines.invoice_id
            and reissued_lines.supply_month = standing_lines.supply_month
            and reissued_lines.item_key = standing_lines.item_key
            and reissued_lines.kind = standing_lines.kind
            and reissued_lines.is_restated is not true
),

-- When a charge and its reversal are both credited, neither needs repeating.
credited_pairs as (
    select distinct
        settled.reverses_invoice_id as charged_in,
        settled.supply_month,
        settled.item_key
    from settled
    semi join due_reissues on settled.reverses_invoice_id = due_reissues.invoice_id
),

repeated as (
    select settled.*
    from settled
    anti join credited_pairs
        on
            settled.supply_month = credited_pairs.supply_month
            and settled.item_key = credited_pairs.item_key
            and case
                when settled.kind = 'reversal' then settled.reverses_invoice_id
                when not settled.was_restated then settled.invoice_id
            end = credited_pairs.charged_in
)

select
    settled.* exclude (invoice_id, supply_month, was_restated) replace (
        'reversal' as kind,
        -settled.quantity as quantity,
        -settled.amount_eur as amount_eur,
        -settled.metered_wh as metered_wh,
        settled.invoice_id as reverses_invoice_id
    ),
    true as is_restated
from settled
union all by name
select
    * exclude (invoice_id, supply_month, was_restated, credit_note_id),
    true as is_restated
from repeated
