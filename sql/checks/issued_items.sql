-- What stands issued for each item of this run's point-months: charges less reversals.
select
    issued_lines.pod,
    issued_lines.supply_month,
    issued_lines.customer_id,
    issued_lines.item_key,
    sum(issued_lines.amount_eur) as amount_eur,
    sum(issued_lines.metered_wh)::bigint as metered_wh
from issued_lines
semi join billed_before
    on issued_lines.pod = billed_before.pod and issued_lines.supply_month = billed_before.supply_month
group by issued_lines.pod, issued_lines.supply_month, issued_lines.customer_id, issued_lines.item_key
