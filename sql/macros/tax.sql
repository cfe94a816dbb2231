-- Rules of VAT and stamp duty that more than one query needs.

-- FatturaPA's Natura, which a line has only when its rate is zero.
create or replace macro nature_of(vat_rate, vat_nature) as
case when vat_rate = 0 then coalesce(vat_nature, 'N2.2') end;

create or replace macro is_italian_vat_rate(vat_rate) as vat_rate in (0, 4, 5, 10, 22);

-- The natures that the Agenzia delle Entrate adds up when it charges the duty.
create or replace macro counts_for_stamp_duty(vat_nature) as vat_nature in ('N2.1', 'N2.2', 'N3.5', 'N3.6', 'N4');

create or replace macro masked(iban) as left(iban, 2) || repeat('*', length(iban) - 6) || right(iban, 4);

-- The areas by which sellers pay excise (ADM circular 29/2021). Sardinia's list has its former provinces too.
create or replace macro excise_area_of(province) as
case
    when province in ('AG', 'CL', 'CT', 'EN', 'ME', 'PA', 'RG', 'SR', 'TP') then 'Sicilia'
    when province in ('CA', 'NU', 'OR', 'SS', 'SU', 'CI', 'OG', 'OT', 'VS') then 'Sardegna'
    when province in ('GO', 'PN', 'TS', 'UD') then 'Friuli Venezia Giulia'
    when province = 'AO' then 'Valle d''Aosta'
    when province = 'TN' then 'Trento'
    when province = 'BZ' then 'Bolzano'
    when province is not null then 'Resto d''Italia'
end;
