-- Judging meter data. The limits are the settings' `[holds]`; format 1 had none, so its runs replay without them.

create or replace macro is_format_1() as coalesce(getvariable('format_version') = 1, false);

create or replace macro multiplier_to_e3(multiplier) as scaled(coalesce(multiplier, 1), 1000);

create or replace macro multiplier_from_e3(multiplier_e3) as multiplier_e3::decimal(18, 0) * 0.001;

-- The value at which a register of so many digits starts again from zero.
create or replace macro full_turn_wh(digits) as power(10, least(digits, 12))::bigint * 1000;

-- Of a register, from readings with a `day` and `wh`. A pace, in Wh a day, only judges: it is never billed.
create or replace macro pace_between(earlier, later) as
(later['wh'] - earlier['wh']) / nullif(later['day'] - earlier['day'], 0);

create or replace macro off_course(reading, origin, pace) as
abs(reading['wh'] - origin['wh'] - pace * (reading['day'] - origin['day']));

create or replace macro is_likely_pace(pace, known_pace) as
coalesce(pace between known_pace / 2 and known_pace * 2, true);

-- Over more than a month, the margin grows with the days.
create or replace macro is_far_above(found_wh, usual_month_wh, day_count) as
coalesce(
    not is_format_1()
    and found_wh > usual_month_wh * (day_count / 30) * getvariable('max_times_usual')
    and found_wh - usual_month_wh * (day_count / 30)
    > as_wh(getvariable('max_above_usual_kwh')) * greatest(day_count / 31, 1),
    false
);

-- The same on a smaller scale, for a warning.
create or replace macro is_well_above(found_wh, usual_month_wh, day_count) as
found_wh > 3 * usual_month_wh * (day_count / 30) and to_kwh(found_wh - usual_month_wh * day_count // 30) > 500;

create or replace macro is_far_below(found_wh, usual_month_wh, day_count) as
found_wh * 5 < usual_month_wh * (day_count / 30) and to_kwh(usual_month_wh * day_count // 30 - found_wh) > 200;

create or replace macro is_wide_gap(gap_wh, advance_wh) as
coalesce(
    not is_format_1()
    and gap_wh > as_wh(getvariable('max_curve_gap_kwh'))
    and gap_wh > advance_wh / 100 * getvariable('max_curve_gap_percent'),
    false
);

-- A reading may have been taken at any hour of its day, which explains up to two mean days of a gap.
create or replace macro is_unexplained_gap(gap_wh, advance_wh, day_count) as
is_wide_gap(gap_wh, advance_wh) or coalesce(
    not is_format_1() and gap_wh > as_wh(getvariable('max_curve_gap_kwh')) and gap_wh > 2 * advance_wh / day_count,
    false
);

-- Every day counts 24 units, whatever its hours, so that interpolation goes by days.
create or replace macro units_covered(day_hours, hour_count) as (24 - least(day_hours - hour_count, 23))::tinyint;

-- A reading may have been taken at any hour of its day, so one more day is allowed.
create or replace macro is_beyond_power(found_wh, available_w, day_count) as
coalesce(not is_format_1() and found_wh > available_w * 24 * (day_count + 1), false);

create or replace macro largest_item_eur(supply_use) as
if(supply_use = 'business', getvariable('max_business_item_eur'), getvariable('max_household_item_eur'));

create or replace macro may_leap(advance, available_w) as
advance.starts_at_zero
or is_far_above(advance.total_wh, 0, advance.to_day - advance.from_day)
or is_beyond_power(advance.total_wh, available_w, advance.to_day - advance.from_day);

create or replace macro shared_advance_text(unread_day, from_day, to_day) as
concat(
    'there is no real reading of ', unread_day, ', so the advance from ', from_day, ' to ', to_day,
    ' is shared by days with whoever had the point on the other side of it'
);
