-- The energy lines that this run charged and that no later run of its billing month took back.
select
    pod,
    period_from,
    band,
    amount_eur
from run_lines
semi join segments using (pod)
where item_key = 'supply' and is_restated is not true
qualify
    run_order = max(run_order) over (partition by pod, supply_month, customer_id)
    and run_id = getvariable('run_id')
    and kind = 'charge'
    and band is not null
