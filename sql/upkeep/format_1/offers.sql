-- Format 1's offers had no terms, limits, own bands or instalment, and one set of conventions.
select
    *,
    'monthly' as excise_thresholds,
    false as whole_kwh,
    false as needs_annual_kwh,
    false as counts_earlier_months,
    false as may_lack_a_price,
    null::bigint as min_annual_kwh,
    null::decimal(18, 8) as min_kw,
    null::decimal(18, 8) as max_kw,
    null::varchar[] as own_week,
    null::varchar as instalment_settled,
    null::boolean as instalment_has_vat,
    null::struct(standard decimal(18, 8), term varchar) as instalment_eur,
    null::struct(name varchar, is_required boolean, lowest integer, highest integer)[] as known_terms,
    null::struct(day date, contract_month integer, first_day date, final_day date)[] as cuts,
    null::blob as definition
from recorded
