-- The points whose renewal notice is due by the end of the month after the billing month (the month in
-- which the operator is working), and whose terms have neither run out nor been renewed by a new row.
with renewals as (
    select
        contracts.pod,
        contracts.customer_id,
        contracts.offer,
        contracts.end_date,
        renewal_day(contracts.activated_on, contracts.start_date, offers.renewal_months) as renews_on,
        add_months(renews_on, -offers.notice_months) as notice_by
    from contracts
    inner join offers on contracts.offer = offers.offer
    where offers.renewal_months is not null
)

select
    pod,
    customer_id,
    offer,
    renews_on,
    notice_by
from renewals
where
    notice_by <= add_months(getvariable('billing_month'), 2)
    and renews_on > last_day(getvariable('billing_month'))
    and renews_on <= end_date
