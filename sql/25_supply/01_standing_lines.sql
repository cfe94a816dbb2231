-- The issued lines of these point-months that no later run has reversed. An item (the month's supply,
-- a deposit, a one-off charge) is always reversed whole, so what stands is the last run's charge for it.
with rebilled as (
    select
        pm_id,
        pod,
        month
    from point_months
    where billed_in_runs is not null
),

issued as (
    select
        rebilled.pm_id,
        issued_lines.*
    from issued_lines
    inner join rebilled on issued_lines.pod = rebilled.pod and issued_lines.supply_month = rebilled.month
    where issued_lines.item_key != 'compensation'
)

select * from issued
qualify run_order = max(run_order) over (partition by pm_id, customer_id, item_key) and kind = 'charge'
