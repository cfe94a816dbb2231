-- The combinations of terms that decide which rates are owed, in each month.
select
    month_rules.month,
    contracts.offer,
    tariff_class_of(contracts."use", contracts.voltage, contracts.power_kw, contracts.available_kw, month_rules)
        as tariff_class,
    contracts.last_resort,
    contracts.social_bonus,
    count(*) as contract_count
from contracts
inner join
    month_rules
    on contracts.start_date <= last_day(month_rules.month) and contracts.end_date >= month_rules.month
group by month_rules.month, contracts.offer, tariff_class, contracts.last_resort, contracts.social_bonus
