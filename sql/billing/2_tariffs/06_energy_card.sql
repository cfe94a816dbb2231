-- The energy price of each month, offer, phase and band, in 1e-7 EUR/MWh. An hourly index is left to the curves.
select
    run_months.month,
    offer_prices.offer,
    offer_prices.from_month,
    offer_prices.formulation,
    offer_prices.band,
    offer_prices.position,
    offer_phases.index_kind,
    scaled(offer_phases.index_factor, 10000) as index_factor_e4,
    month_index.price_e7 as month_index_e7,
    scaled(offer_prices.before_losses, 10000000000) as before_losses_e7,
    scaled(offer_prices.after_losses, 10000000000) as after_losses_e7,
    offers.source
from run_months
cross join offer_prices
inner join offers on offer_prices.offer = offers.offer
inner join offer_phases on offer_prices.offer = offer_phases.offer and offer_prices.from_month = offer_phases.from_month
left join month_index
    on
        run_months.month = month_index.month
        and month_index.band
        = case when offer_prices.band = 'F23' and offers.f23 = 'hours' then 'F23_hours' else offer_prices.band end
