-- The figures that the ledger keeps for a run.
select
    (select count(distinct run_states.pod) from run_states) as point_count,
    (select count(distinct run_held.pod) from run_held) as held_count,
    count(*) as invoice_count,
    as_cents(coalesce(sum(total_eur), 0)) as total_cents
from run_invoices
