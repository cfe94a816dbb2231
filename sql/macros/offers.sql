-- The rules of the offer format that more than one query needs.

-- Every band follows from four sums.
create or replace macro of_band(band, total, f1, f2, peak) as
case band
    when 'F0' then total
    when 'F1' then f1
    when 'F2' then f2
    when 'F3' then total - f1 - f2
    when 'F23' then total - f1
    when 'F13' then total - f2
    when 'F12' then f1 + f2
    when 'peak' then peak
    when 'offpeak' then total - peak
end;

create or replace macro band_of_hour(formulation, band, is_peak) as
case formulation
    when 'bands' then band
    when 'two_bands' then if(band = 'F1', 'F1', 'F23')
    when 'f2_f13' then if(band = 'F2', 'F2', 'F13')
    when 'f3_f12' then if(band = 'F3', 'F3', 'F12')
    when 'peak_offpeak' then if(is_peak, 'peak', 'offpeak')
    when 'mono' then 'F0'
end;

-- The contract's own value of a term, which is named as `spread` or `-spread`. NULL leaves the offer's default.
-- One beyond `highest` holds its point, and is kept from pricing, where it could overflow.
create or replace macro own_value(term, terms, highest) as
case
    when term is not null and abs(terms[ltrim(term, '-')]) <= highest
        then if(starts_with(term, '-'), -terms[ltrim(term, '-')], terms[term])
end;

create or replace macro agreed_price(standard, term, terms) as coalesce(as_price(own_value(term, terms, 1)), standard);

create or replace macro agreed_factor(standard, term, terms) as
coalesce(as_factor(own_value(term, terms, 10)), standard);

-- `number` has the offer's `standard` value, and the `term` that may replace it.
create or replace macro agreed(number, terms, highest) as
coalesce(own_value(number.term, terms, highest), number.standard);

create or replace macro agreed_wh(number, terms) as as_wh(agreed(number, terms, 10000000));

create or replace macro agreed_eur(number, terms) as agreed(number, terms, 1000000);

-- The first month is 1, and each starts on a monthly anniversary.
create or replace macro contract_month(activated_on, day) as greatest(date_sub('month', activated_on, day), 0) + 1;

-- What is counted by the year goes by whole bills: twelve calendar months from that of the activation.
create or replace macro counting_year_start(activated_on, month) as
add_months(month_of(activated_on), greatest(date_diff('month', activated_on, month), 0) // 12 * 12);

create or replace macro in_force_during(limits, month) as
coalesce(limits.first_day <= last_day(month), true) and coalesce(limits.final_day >= month, true);

-- The `when` of a phase or a charge, on a day. What it does not state holds.
-- In a quote, one month stands for each of the year that starts with it.
create or replace macro limits_hold(
    limits, day, activated_on, options, payment, paperless, purpose, power_kw, annual_kwh
) as
case
    when limits is null then true
    else false is distinct from (
        day >= limits.first_day
        and day <= limits.final_day
        and len(list_filter(limits.month_edges, lambda edge: edge <= contract_month(activated_on, day))) % 2 = 1
        and list_contains(limits.calendar_months, month(
            if(getvariable('is_quote'), add_months(day, contract_month(activated_on, day) - 1), day)
        ))
        and (limits.option is null or list_contains(options, limits.option))
        and payment = limits.payment
        and paperless = limits.paperless
        and list_contains(limits.uses, purpose)
        and power_kw > limits.above_kw
        and power_kw <= limits.up_to_kw
        and annual_kwh > limits.above_annual_kwh
        and annual_kwh <= limits.up_to_annual_kwh
    )
end;

-- The energy that falls in a tier, over a period of so many months. Its thresholds are for `tier.months`.
create or replace macro in_tier(energy_wh, tier, terms, months_numerator, months_denominator) as
greatest(
    least(energy_wh, divide(agreed_wh(tier.up_to, terms) * months_numerator, months_denominator * tier.months))
    - coalesce(divide(agreed_wh(tier.above, terms) * months_numerator, months_denominator * tier.months), 0),
    0
)::bigint;

create or replace macro between_floor_and_cap(cost, energy_wh, floor_price, cap_price) as
least(greatest(cost, cost_of(energy_wh, floor_price)), cost_of(energy_wh, cap_price));

create or replace macro quota_of(quantity_unit) as
case quantity_unit when 'kWh' then 'energy' when 'kW-month' then 'power' when 'kvarh' then 'reactive' else 'fixed' end;

create or replace macro quantity_unit_of(unit) as
case
    when unit in ('EUR/year', 'EUR/month') then 'month'
    when unit like 'EUR/kW/%' then 'kW-month'
    when unit = 'EUR' then 'item'
    when unit = 'percent' then 'EUR'
    else replace(replace(unit, 'EUR/', ''), '_with_losses', '')
end;

create or replace macro as_listed(price, unit, vat_included) as
plain(from_e10(price)) || ' ' || replace(unit, '_', ' ') || if(vat_included, ', VAT included', '');

-- A limit's dates as a month sees them: NULL if they take in all of it.
create or replace macro dates_within(limits, month) as
nullif(concat(
    if(limits.first_day > month, 'from ' || limits.first_day, ''),
    if(limits.final_day < last_day(month), 'to ' || limits.final_day, '')
), '');

-- On a bill the energy comes first, then the seller's charges, then the regulated ones.
create or replace macro sellers_position(place) as place + 100;

create or replace macro regulated_position(place) as place + 1000;

-- A cut is a day, or a month of the contract that counts only between its limit's dates.
create or replace macro day_of_cut(cut, activated_on) as
case
    when cut.day is not null then cut.day
    when
        add_months(activated_on, cut.contract_month - 1)
        between coalesce(cut.first_day, activated_on) and coalesce(cut.final_day, far_future())
        then add_months(activated_on, cut.contract_month - 1)
end;

-- Whether a line is among those that a percentage names: `energy` (of a band), a section or a component.
create or replace macro is_base_of(bases, for_band, line) as
list_contains(bases, line.component) and line.band is null
or list_contains(bases, line.section) and line.unit is distinct from 'item'
or list_contains(bases, 'energy') and line.band = coalesce(for_band, line.band);
