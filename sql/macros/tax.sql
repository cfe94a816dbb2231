-- Rules of VAT and stamp duty that more than one query needs.

-- FatturaPA's Natura, which a line has only when its rate is zero.
create or replace macro nature_of(vat_rate, vat_nature) as
case when vat_rate = 0 then coalesce(vat_nature, 'N2.2') end;

create or replace macro is_italian_vat_rate(vat_rate) as vat_rate in (0, 4, 5, 10, 22);

-- The natures that the Agenzia delle Entrate adds up when it charges the duty.
create or replace macro counts_for_stamp_duty(vat_nature) as vat_nature in ('N2.1', 'N2.2', 'N3.5', 'N3.6', 'N4');

create or replace macro masked(iban) as left(iban, 2) || repeat('*', length(iban) - 6) || right(iban, 4);
