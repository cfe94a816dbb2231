-- The spans whose class pays for reactive energy.
select * from spans
where tariff_class in (
    select unnest(catalogue.classes) from catalogue
    where catalogue.unit = 'EUR/kvarh'
)
