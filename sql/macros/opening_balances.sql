-- Settling the registers that another system billed.

create or replace macro nearer_zero(one, other) as if(abs(other) < abs(one), other, one);

-- A step between a register's top and its bottom, either way, goes through zero.
create or replace macro across_roll_over(advance, turn_wh) as
if(abs(advance) between turn_wh * 0.8 and turn_wh, advance - sign(advance) * turn_wh, advance);

-- An advance that may be backwards.
create or replace macro multiply_advance(advance, multiplier_e3) as
(sign(advance) * multiply_register(abs(advance), multiplier_e3))::bigint;

-- The part of a line for `priced_wh` that falls on `settled_wh`, which may be negative.
create or replace macro settled_quantity(quantity, settled_wh, priced_wh) as
from_millionths(times_ratio(scaled(quantity, 1000000), settled_wh, priced_wh));

-- More is held, and kept from pricing, where it would overflow.
create or replace macro is_priceable(settlement) as
abs(settlement.f1_wh) + abs(settlement.f2_wh) + abs(settlement.f3_wh) <= 20000000000;
