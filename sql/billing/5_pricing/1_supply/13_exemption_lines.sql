-- materialized: view
-- The energy of a supply that is exempt from excise, which the bill and the declaration still show.
select
    spans.span_id,
    0 as position,
    'excise' as section,
    'excise_exemption' as component,
    'Accisa, consumi esenti: ' || spans.excise_exemption as description,
    'energy' as quota,
    'kWh' as unit,
    0 as unit_price_eur,
    0 as amount_eur,
    spans.excise_exemption as source,
    spans.first_day as period_from,
    span_usage.estimated,
    to_kwh(span_usage.total_wh) as quantity
from spans
inner join span_usage on spans.span_id = span_usage.span_id
where spans.excise_exemption is not null and span_usage.total_wh > 0
