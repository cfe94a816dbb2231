-- materialized: view
-- Everything that the point-months owe now, had nothing been issued.
with all_lines as (
    from supply_lines
    union all by name
    from one_off_lines
    union all by name
    from settlement_lines
    union all by name
    from instalment_lines
)

select * from all_lines anti join holds using (pm_id)
