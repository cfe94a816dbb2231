-- The combinations of terms that decide which rates are owed, in each month. The class is as in `25_supply/03_spans`.
select
    month_rules.month,
    contracts.offer,
    case
        when contracts."use" != 'business' then if(contracts.voltage = 'BT', 'TD_' || upper(contracts."use"), null)
        when contracts.voltage = 'MT' and contracts.available_kw <= month_rules.mta1_max_available_kw then 'MTA1'
        when contracts.voltage = 'MT' and contracts.available_kw <= month_rules.mta2_max_available_kw then 'MTA2'
        when contracts.voltage = 'MT' then 'MTA3'
        when contracts.available_kw > month_rules.bta5_max_available_kw then 'BTA6'
        when contracts.power_kw <= month_rules.bta1_max_kw then 'BTA1'
        when contracts.power_kw <= month_rules.bta2_max_kw then 'BTA2'
        when contracts.power_kw <= month_rules.bta3_max_kw then 'BTA3'
        when contracts.power_kw <= month_rules.bta4_max_kw then 'BTA4'
        else 'BTA5'
    end as tariff_class,
    contracts.last_resort,
    contracts.social_bonus,
    count(*) as contract_count
from contracts
inner join
    month_rules
    on contracts.start_date <= last_day(month_rules.month) and contracts.end_date >= month_rules.month
group by month_rules.month, contracts.offer, tariff_class, contracts.last_resort, contracts.social_bonus
