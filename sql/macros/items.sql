-- Rules for one-off items and for compensation.

create or replace macro letters_of(name) as regexp_replace(name, '[^\pL\d]', '', 'g');

-- A short name is allowed fewer slips, or every short word would resemble it.
create or replace macro is_near_miss(name, known) as
damerau_levenshtein(name, known) <= case when length(known) < 4 then 0 when length(known) < 8 then 1 else 2 end;

-- More than a line's unit price can hold.
create or replace macro is_beyond_any_item(amount_eur) as abs(amount_eur) >= 100000000;

-- No bill is late before this many days. `rules` is a row of `month_rules`.
create or replace macro shortest_term(rules) as
least(rules.periodic_bill_days, rules.closing_bill_days_paper, rules.closing_bill_days_paperless);
