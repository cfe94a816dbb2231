-- The points that pay for reactive energy under any of their contract rows.
select distinct contracts.pod
from contracts
inner join month_rules on month_rules.month between month_of(contracts.start_date) and contracts.end_date
where
    contracts."use" = 'business'
    and tariff_class_of(contracts."use", contracts.voltage, contracts.power_kw, contracts.available_kw, month_rules)
    in (
        select unnest(catalogue.classes) from catalogue
        where catalogue.unit = 'EUR/kvarh'
    )
