-- The months whose regulated values differ from those that their last issued run recorded.
-- They are compared one by one, so that a rate or a rule that an upgrade adds is no change. A point that was held for
-- it is priced again anyway, and the same goes for a new provisional value.
with baselines as (
    select
        month,
        baseline_order as run_order
    from run_months
    where baseline_order is not null
),

old_rates as (
    select * from issued_rate_card semi join baselines using (month, run_order)
),

old_catalogue as (
    select
        baselines.month,
        baselines.run_order,
        issued_catalogue.rate
    from issued_catalogue
    inner join baselines on issued_catalogue.run_order = baselines.run_order
),

new_rates as (
    select * from rate_card semi join baselines using (month)
),

old_rules as (
    unpivot (select * from issued_month_rules semi join baselines using (month, run_order))
    on columns(* exclude (month, run_order))
    into name rule value value
),

new_rules as (
    select
        baselines.month,
        rules.rule,
        arg_max(rules.value, rules.first_month) as value,
        arg_max(rules.is_own, rules.first_month) as is_own
    from baselines
    inner join rules on baselines.month >= rules.first_month
    group by baselines.month, rules.rule
),

old_holidays as (
    select issued_holidays.day
    from issued_holidays
    inner join baselines
        on month_of(issued_holidays.day) = baselines.month and issued_holidays.run_order = baselines.run_order
)

select month
from new_rates
full outer join old_rates using (month, tariff_class, rate)
left join old_catalogue using (month, rate)
where
    case
        -- Layer 0 is shipped. Layer 1, a parameter file, gives more rates when an upgrade reads more of it.
        when old_rates.value is null
            then not new_rates.provisional and new_rates.layer > if(old_catalogue.run_order is null, 1, 0)
        else
            (new_rates.value, new_rates.unit, new_rates.provisional)
            is distinct from (old_rates.value, old_rates.unit, coalesce(old_rates.provisional, false))
    end
union
select month
from new_rules
left join old_rules using (month, rule)
where coalesce(new_rules.value != old_rules.value, new_rules.is_own)
union
select month_of(day)
from holidays
full outer join old_holidays using (day)
where (holidays.day is null or old_holidays.day is null) and month_of(day) in (select baselines.month from baselines)
