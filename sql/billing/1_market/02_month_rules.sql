-- A row for each month, a column for each rule of rules.yaml.
with in_force as (
    select
        run_months.month,
        rules.rule,
        arg_max(rules.value, rules.first_month) as value
    from run_months
    inner join rules on run_months.month >= rules.first_month
    group by run_months.month, rules.rule
)

pivot in_force on rule using any_value(value)
group by month
