-- Whole numbers stand for decimals, so that arithmetic is exact. These macros alone know their scales:
-- energy is in Wh and power in W; a price in 1e-10 EUR (which is 1e-7 EUR/MWh); a cost, Wh times price, in 1e-13 EUR;
-- a ratio and a line's quantity in millionths; an index's factor in ten-thousandths.

create or replace macro as_wh(kwh) as scaled(kwh, 1000);

create or replace macro as_watts(kw) as (kw * 1000)::bigint;

create or replace macro as_price(eur) as scaled(eur, 10000000000);

create or replace macro as_market_price(eur_mwh) as scaled(eur_mwh, 10000000);

create or replace macro as_ratio(ratio) as scaled(ratio, 1000000);

create or replace macro as_factor(factor) as scaled(factor, 10000);

create or replace macro from_factor(factor_e4) as (factor_e4::decimal(18, 0) * 0.0001)::decimal(18, 4);

create or replace macro as_cents(eur) as (eur * 100)::bigint;

create or replace macro as_millionths(eur) as as_cents(eur) * 10000;

create or replace macro as_percent(ratio) as ratio * 100;

create or replace macro from_percent(percent) as percent * 0.01;

create or replace macro one_plus(ratio_e6) as 1000000 + ratio_e6;

create or replace macro share_of(amount, ratio_e6) as times_ratio(amount, ratio_e6, 1000000);

-- The quantity of a line: of kWh, kvarh or kW, from their thousandths; of months or days, from their count.
create or replace macro kilo_quantity(thousandths) as thousandths * 1000;

create or replace macro count_quantity(count) as count::bigint * 1000000;

create or replace macro rounded_quantity(quantity_e6, is_whole) as
if(is_whole, (quantity_e6 + 500000) // 1000000 * 1000000, quantity_e6);

create or replace macro rounded_wh(energy_wh, is_whole) as if(is_whole, (energy_wh + 500) // 1000 * 1000, energy_wh);

-- The quantity that is `ratio_e6` of some energy, such as its losses.
create or replace macro quantity_at(energy_wh, ratio_e6, is_whole) as
case
    when is_whole then (energy_wh * ratio_e6 + 500000000) // 1000000000 * 1000000
    else (energy_wh * ratio_e6 + 500) // 1000
end;

create or replace macro losses_on(energy_wh, loss_e6, is_whole) as quantity_at(energy_wh, loss_e6, is_whole);

create or replace macro with_losses(energy_wh, loss_e6, is_whole) as
quantity_at(energy_wh, one_plus(loss_e6), is_whole);

create or replace macro beyond_share(reactive_varh, active_wh, share) as
greatest(kilo_quantity(reactive_varh) - scaled(active_wh * share, 1000), 0);

create or replace macro cost_of(energy_wh, price) as energy_wh::hugeint * price;

create or replace macro cost_in_cents(cost) as divide(cost, 100000000000)::bigint;

-- The mean of some prices, rounded at so many decimals of a euro a kWh.
create or replace macro mean_price(price_sum, price_count, decimals) as
divide(price_sum, price_count::hugeint * pow(10, 10 - decimals)::bigint)::bigint * pow(10, 10 - decimals)::bigint;

create or replace macro to_eur_mwh(price) as (price::decimal(18, 0) * 0.0000001)::decimal(18, 7);

-- 0.00001 EUR/MWh, by which GME's files differ through rounding alone.
create or replace macro is_same_price(one, other) as abs(one - other) < 100;

create or replace macro most_wh_in_64_bits(price) as 9000000000000000000 // greatest(price, 1);

-- A PRA as a whole number, and as a weight. Only a profile's shape counts: nine digits keep later products in 64 bits.
create or replace macro whole_pra(pra) as
(pra::decimal(37, 12) % 1 * 1000000000000)::hugeint + trunc(pra)::hugeint * 1000000000000;

create or replace macro profile_weight(pra, highest_pra) as greatest(divide(pra * 1000000000, highest_pra), 1)::bigint;

-- From the value of some energy (`energy_value_e23`) to a line's unit price and amount. Unless `spread_loss_e6` is 0,
-- the value is spread over the losses too.
create or replace macro line_value(value_e23) as divide(value_e23, 1000000000);

create or replace macro value_in_millionths(value_e23) as divide(value_e23, 100000000000000000);

create or replace macro unit_price_of(value_e14, energy_wh, spread_loss_e6) as
from_e10(divide(value_e14 * 100000, energy_wh::hugeint * one_plus(spread_loss_e6))::bigint);

create or replace macro amount_for(quantity_e6, value_e14, energy_wh, spread_loss_e6) as
to_eur(divide(value_e14 * quantity_e6, energy_wh::hugeint * one_plus(spread_loss_e6) * 1000000000)::bigint);

-- A listed price, as a fraction, for one month or one unit and without VAT.
create or replace macro net_price_numerator(price) as price::hugeint * 10000;

create or replace macro net_price_denominator(unit, included_vat_rate) as
(case when unit like '%/year' then 12 else 1 end * (10000 + coalesce(scaled(included_vat_rate, 100), 0)))::hugeint;

-- A quantity times a price, over this, is cents.
create or replace macro quantity_price_a_cent() as 100000000000000;

-- A percentage is held as a price is.
create or replace macro percent_of(eur, percent_e10) as
to_eur(divide(as_cents(eur)::hugeint * percent_e10, 1000000000000));

create or replace macro percent_as_unit_price(percent_e10) as from_e10(percent_e10 // 100);

create or replace macro without_vat(cents, vat_rate) as times_ratio(cents, 10000, 10000 + scaled(vat_rate, 100));

create or replace macro twelfth_of(eur) as to_eur(divide((eur * 1000000)::hugeint, 120000));
