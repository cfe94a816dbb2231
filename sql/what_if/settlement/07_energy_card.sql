-- Nor does it draw on an offer's yearly allowance.
select * replace (list_filter(parts, lambda part: part.allowance_kwh is null) as parts) from main.energy_card
