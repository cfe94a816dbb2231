-- Exact arithmetic. DuckDB's `/` and `avg` go through DOUBLE, so money and energy are divided as integers.

-- numerator / denominator, rounded half away from zero; the denominator is positive
create or replace macro divide(numerator, denominator) as
(numerator::hugeint * 2 + sign(numerator) * denominator::hugeint) // nullif(denominator::hugeint * 2, 0);

-- amount * numerator / denominator, rounded likewise, for BIGINTs. 128-bit division is twenty times slower,
-- so it is kept for the products that need it; DOUBLE only tells which those are.
create or replace macro times_ratio(amount, numerator, denominator) as
case
    when abs(amount::double * numerator) + denominator < 4e18
        then
            (amount::bigint * numerator * 2 + sign(amount) * sign(numerator) * denominator::bigint)
            // nullif(denominator::bigint * 2, 0)
    else divide(amount::hugeint * numerator, denominator)::bigint
end;

-- The slice of `total` between two running weights. Consecutive slices add up to `total` exactly.
create or replace macro slice_of(total, weight_before, weight_through, weight_total) as
times_ratio(total, weight_through, weight_total) - times_ratio(total, weight_before, weight_total);

-- A decimal as a count of its smallest unit: scaled(1.5, 1000) is 1500.
create or replace macro scaled(number, factor) as (number::decimal(38, 12) * factor::bigint)::bigint;

create or replace macro to_eur(cents) as (cents::decimal(18, 0) * 0.01)::decimal(18, 2);

create or replace macro from_millionths(millionths) as (millionths::decimal(18, 0) * 0.000001)::decimal(18, 6);

create or replace macro from_e10(price_e10) as (price_e10::decimal(18, 0) * 0.0000000001)::decimal(18, 10);

create or replace macro to_kwh(energy_wh) as (energy_wh::decimal(18, 0) * 0.001)::decimal(18, 3);

-- A decimal as text, without the zeros that pad it.
create or replace macro plain(number) as regexp_replace(number::varchar, '(\.\d*[1-9])0+$|\.0*$', '\1');
