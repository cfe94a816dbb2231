-- The offers' files behind one customer's month, with what the contract adds to them.
select
    offers.definition,
    spans.terms,
    spans.options
from spans
inner join offers on spans.offer = offers.offer
where spans.month = getvariable('supply_month') and spans.customer_id = getvariable('customer_id')
order by spans.first_day
