-- So an offer's percentages, among them what an all-inclusive price takes back, have no other base.
select * from main.offer_clauses
where quantity_unit_of(unit) = 'kWh' or bases is not null
