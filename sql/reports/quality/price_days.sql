-- Each day's hours, and how many have no price. Quarter-hour prices count only if an offer in use is priced by them.
with quarters_needed as (
    select terms_in_use.month
    from terms_in_use
    inner join offer_phases on terms_in_use.offer = offer_phases.offer
    inner join month_rules on terms_in_use.month = month_rules.month
    where offer_phases.index_kind = 'quarter_hourly' and month_rules.market_minutes = 15
)

select
    hours.day,
    count(*) as supplied,
    count(*) filter (
        where hours.price_e7 is null
        or (
            priced_days.quarter_prices_e7 is null and hours.month in (select quarters_needed.month from quarters_needed)
        )
    ) as lacking
from hours
inner join priced_days on hours.day = priced_days.day
where hours.month = getvariable('billing_month')
group by hours.day
order by hours.day
