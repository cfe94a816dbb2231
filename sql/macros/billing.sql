-- Rules that more than one query needs.

-- Orders the versions of one measurement: later wins.
create or replace macro sent_order(sent_at, sent_seq, source_id) as
struct_pack(sent_at := sent_at, sent_seq := sent_seq, source_id := source_id);

-- For one date, a correction beats an actual reading, which beats a self-reading, which beats an estimate.
create or replace macro authority(is_correction, quality) as
case when is_correction then 4 when quality = 'actual' then 3 when quality = 'self' then 2 else 1 end;

-- A register's advance times its multiplier. An absurd product is capped, to hold its point instead of failing the run.
create or replace macro multiply_register(advance, multiplier_e3) as
case
    when advance::double * multiplier_e3 > 1e18 then 1000000000000000
    when advance >= 0 then (advance * multiplier_e3 + 500) // 1000
end;

-- The `when` of an offer's charge: a condition that is not stated holds.
create or replace macro charge_applies(
    for_option, for_payment, for_paperless, for_curve, options, payment, paperless, has_curve
) as
case when for_option is null then true else list_contains(options, for_option) end
and coalesce(for_payment = payment, true)
and coalesce(for_paperless = paperless, true)
and coalesce(for_curve = has_curve, true);

-- The day on which a row's terms renew. A row that starts on or after an anniversary is that term's renewal.
create or replace macro renewal_day(activated_on, start_date, term_months) as
add_months(activated_on, (greatest(date_sub('month', activated_on, start_date), 0) // term_months + 1) * term_months);

-- A metered kWh costs (factor * index + before_losses) * (1 + losses) + after_losses. The result is in 1e-23 EUR.
create or replace macro energy_value_e23(
    energy_wh, index_cost, factor_e4, before_losses_e7, after_losses_e7, loss_e6
) as
(index_cost * factor_e4 + energy_wh::hugeint * before_losses_e7 * 10000) * (1000000 + loss_e6)
+ energy_wh::hugeint * after_losses_e7 * 10000000000;

create or replace macro vat_on(taxable_eur, vat_rate) as
to_eur(times_ratio((taxable_eur * 100)::bigint, (vat_rate * 100)::bigint, 10000));

-- `limits` is a row of `month_rules`. Households have no class in medium voltage.
create or replace macro tariff_class_of(purpose, voltage, power_kw, available_kw, limits) as
case
    when purpose != 'business' then if(voltage = 'BT', 'TD_' || upper(purpose), null)
    when voltage = 'MT' and available_kw <= limits.mta1_max_available_kw then 'MTA1'
    when voltage = 'MT' and available_kw <= limits.mta2_max_available_kw then 'MTA2'
    when voltage = 'MT' then 'MTA3'
    when available_kw > limits.bta5_max_available_kw then 'BTA6'
    when power_kw <= limits.bta1_max_kw then 'BTA1'
    when power_kw <= limits.bta2_max_kw then 'BTA2'
    when power_kw <= limits.bta3_max_kw then 'BTA3'
    when power_kw <= limits.bta4_max_kw then 'BTA4'
    else 'BTA5'
end;
