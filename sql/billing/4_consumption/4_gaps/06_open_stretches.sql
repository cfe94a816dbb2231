-- The stretches with hours that no real data covers.
-- needs: stretches
select
    stretches.*,
    spans.customer_id,
    spans.annual_kwh,
    spans.month_days,
    offers.estimate_from,
    measured_fills.open_units
from stretches
inner join measured_fills on stretches.stretch_id = measured_fills.stretch_id
inner join spans on stretches.last_span_id = spans.span_id
inner join offers on spans.offer = offers.offer
where measured_fills.open_units > 0
