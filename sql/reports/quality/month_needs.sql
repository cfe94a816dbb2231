-- For this month and the next: what the offers in use need of the market, and which of them have no file.
with indexed_offers as (
    select
        offer,
        min(from_month) as from_month
    from offer_phases
    where index_kind != 'none'
    group by offer
)

select
    market_months.month,
    market_months.has_peak_hours,
    coalesce(bool_or(list_contains(offers.pass_through, 'capacity_hourly')), false) as needs_peak_hours,
    count(indexed_offers.offer) > 0 as needs_prices,
    list(distinct terms_in_use.offer order by terms_in_use.offer) filter (
        where terms_in_use.offer is not null and offers.offer is null
    ) as unknown_offers
from market_months
left join terms_in_use on market_months.month = terms_in_use.month
left join offers on terms_in_use.offer = offers.offer
left join indexed_offers
    on terms_in_use.offer = indexed_offers.offer and terms_in_use.furthest_contract_month >= indexed_offers.from_month
group by market_months.month, market_months.has_peak_hours
order by market_months.month
