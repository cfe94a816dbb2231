-- The combinations of terms that decide which rates are owed, in each month.
select
    month_rules.month,
    contracts.offer,
    tariff_class_of(contracts."use", contracts.voltage, contracts.power_kw, contracts.available_kw, month_rules)
        as tariff_class,
    contracts.last_resort,
    case
        when
            coalesce(contracts.social_bonus_from <= last_day(month_rules.month), true)
            and coalesce(contracts.social_bonus_to >= month_rules.month, true)
            then contracts.social_bonus
    end as social_bonus,
    count(*) as contract_count,
    max(date_diff('month', contracts.activated_on, month_rules.month)) + 1 as furthest_contract_month,
    bool_or(contracts.tv_licence and month(month_rules.month) <= month_rules.tv_licence_instalments) as owes_tv_licence
from contracts
inner join
    month_rules
    on contracts.start_date <= last_day(month_rules.month) and contracts.end_date >= month_rules.month
group by all
