-- The other system's months had their exemption from excise, so the settlement has none.
select * replace (0 as excise_exempt_kwh) from main.month_rules
