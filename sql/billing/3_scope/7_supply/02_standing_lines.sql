-- The issued lines of these point-months that no later run has reversed. An item (the month's supply,
-- a deposit, a one-off charge) is always reversed whole, so what stands is the last run's charge for it.
select * from past_lines
qualify run_order = max(run_order) over (partition by pm_id, customer_id, item_key) and kind = 'charge'
