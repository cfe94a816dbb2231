-- The energy price of each month, offer, phase and band. An hourly index is left to the curves, and a
-- number that names a term to the contract.
select
    run_months.month,
    offer_prices.offer,
    offer_prices.phase,
    offer_prices.formulation,
    offer_prices.band,
    offer_prices.position,
    offer_phases.index_kind,
    if(own_means.month is null, month_index.price_e7, own_means.price_e7) as month_index_e7,
    coalesce(own_means.first_month, run_months.month) as index_from,
    coalesce(own_means.final_month, run_months.month) as index_to,
    coalesce(own_means.is_estimate, false) as index_is_estimate,
    as_factor(offer_prices.index_factor) as index_factor_e4,
    as_factor(offer_prices.factor_without_curve) as factor_without_curve_e4,
    as_price(offer_prices.before_losses) as before_losses_e7,
    as_price(offer_prices.after_losses) as after_losses_e7,
    as_price(offer_prices.cap) as cap_e7,
    as_price(offer_prices.floor) as floor_e7,
    offer_prices.index_factor_term,
    offer_prices.factor_without_curve_term,
    offer_prices.before_losses_term,
    offer_prices.after_losses_term,
    offer_prices.cap_term,
    offer_prices.floor_term,
    offer_prices.parts,
    offers.source
from run_months
cross join offer_prices
inner join offers on offer_prices.offer = offers.offer
inner join offer_phases on offer_prices.offer = offer_phases.offer and offer_prices.phase = offer_phases.phase
left join month_index
    on
        run_months.month = month_index.month
        and month_index.band
        = case when offer_prices.band = 'F23' and offers.f23 = 'hours' then 'F23_hours' else offer_prices.band end
left join own_means
    on
        run_months.month = own_means.month
        and offer_prices.offer = own_means.offer
        and offer_prices.phase = own_means.phase
        and offer_prices.formulation = own_means.formulation
        and offer_prices.band = own_means.band
where in_force_during(offer_phases.limits, run_months.month)
