-- Exact arithmetic. DuckDB's `/` and `avg` go through DOUBLE, so money and energy are divided as integers.

-- numerator / denominator, rounded half away from zero; the denominator is positive
create or replace macro divide(numerator, denominator) as
(numerator::hugeint * 2 + sign(numerator) * denominator::hugeint) // nullif(denominator::hugeint * 2, 0);

-- The slice of `total` between two running weights. Consecutive slices add up to `total` exactly.
create or replace macro slice_of(total, weight_before, weight_through, weight_total) as
divide(total::hugeint * weight_through, weight_total) - divide(total::hugeint * weight_before, weight_total);

create or replace macro month_of(day) as date_trunc('month', day)::date;

create or replace macro add_months(day, months) as (day + to_months(months::integer))::date;

create or replace macro days_from_to(first_day, final_day) as (final_day - first_day + 1)::integer;

create or replace macro hours_in_day(day) as
case
    when isodow(day) = 7 and dayofmonth(day) >= 25 and month(day) = 3 then 23
    when isodow(day) = 7 and dayofmonth(day) >= 25 and month(day) = 10 then 25
    else 24
end;

-- Stands for "no end" and still survives date arithmetic.
create or replace macro far_future() as date '2999-12-31';

-- Orders the versions of one measurement: later wins.
create or replace macro sent_order(sent_at, sent_seq, source_id) as
{ 'sent_at': sent_at, 'sent_seq': sent_seq, 'source_id': source_id };

create or replace macro to_kwh(energy_wh) as (energy_wh::decimal(18, 0) * 0.001)::decimal(18, 3);

-- A decimal as text, without the zeros that pad it.
create or replace macro plain(number) as regexp_replace(number::varchar, '(\.\d*[1-9])0+$|\.0*$', '\1');
