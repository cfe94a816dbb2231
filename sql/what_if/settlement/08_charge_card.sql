-- Only the charges on energy are priced.
select * from main.charge_card
where quota = 'energy'
