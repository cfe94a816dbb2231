-- Comparing someone else's figures with ours.

-- A sum that is unknown if any of its terms is.
create or replace macro whole_sum(figure) as if(count(figure) = count(*), sum(figure), null);

create or replace macro differs(their_eur, our_eur) as
coalesce(abs(their_eur - our_eur) > getvariable('tolerance_eur'), false);

-- Many systems bill whole kWh, so ours agree if they round to theirs.
create or replace macro kwh_differ(their_kwh, our_kwh) as
coalesce(their_kwh not in (our_kwh, round(our_kwh, 2), round(our_kwh, 1), round(our_kwh, 0)), false);

create or replace macro net_part(amount_eur, vat_rate) as amount_eur / (1 + vat_rate / 100);

create or replace macro to_significant_digits(number, digits) as
round(number, (digits - 1 - floor(log10(abs(number))))::integer);

create or replace macro signed_text(number) as if(number > 0, '+', '') || number::varchar;
