-- Only the point's own classes need cards, which go by offer, class and month.
select distinct
    tariff_class_of(contracts."use", contracts.voltage, contracts.power_kw, contracts.available_kw, month_rules)
        as tariff_class
from contracts
cross join month_rules
