-- What issued runs billed of an allowance or an instalment, for the points whose offers count across months.
-- needs: offers where counts_earlier_months
-- columns: pod varchar, customer_id varchar, month date, period_to date, component varchar, metered_wh bigint
select
    pod,
    customer_id,
    offer,
    supply_month as month,
    period_to,
    component,
    sum(metered_wh)::bigint as metered_wh,
    sum(amount_eur) as amount_eur
from issued_lines
where
    pod in (
        select spans.pod from spans
        inner join offers on spans.offer = offers.offer
        where offers.counts_earlier_months
    )
    and (starts_with(component, 'energy_') or starts_with(component, 'instalment_'))
    and item_key = 'supply'
group by pod, customer_id, offer, supply_month, period_to, component
