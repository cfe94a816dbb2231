-- A row for each segment and band of its formulation: the energy, what it cost on the market, and the prices agreed.
with banded as (
    select
        segment_usage.segment_id,
        segment_usage.span_id,
        segment_usage.first_day,
        segment_usage.final_day,
        energy_card.band,
        energy_card.position,
        energy_card.source,
        energy_card.parts,
        energy_card.month_index_e7,
        energy_card.index_from,
        energy_card.index_to,
        spans.loss_e6,
        offers.losses,
        offers.whole_units,
        offers.whole_kwh,
        energy_card.factor_without_curve_e4 is not null and not segment_usage.has_curve as takes_the_mean,
        if(takes_the_mean, 'monthly', energy_card.index_kind) as index_kind,
        segment_usage.price_estimated
        or (energy_card.index_is_estimate and (takes_the_mean or energy_card.index_kind = 'monthly'))
        or (segment_usage.lacks_pra and offers.own_week is not null) as estimated,
        agreed_factor(
            if(takes_the_mean, energy_card.factor_without_curve_e4, energy_card.index_factor_e4),
            if(takes_the_mean, energy_card.factor_without_curve_term, energy_card.index_factor_term),
            spans.terms
        ) as index_factor_e4,
        agreed_price(energy_card.before_losses_e7, energy_card.before_losses_term, spans.terms) as before_losses_e7,
        agreed_price(energy_card.after_losses_e7, energy_card.after_losses_term, spans.terms) as after_losses_e7,
        agreed_price(energy_card.floor_e7, energy_card.floor_term, spans.terms) as floor_e7,
        agreed_price(energy_card.cap_e7, energy_card.cap_term, spans.terms) as cap_e7,
        coalesce(own_band_usage.total_wh, of_band(
            energy_card.band, segment_usage.total_wh, segment_usage.f1_wh, segment_usage.f2_wh, segment_usage.peak_wh
        )) as energy_wh,
        coalesce(own_band_usage.total_cost, of_band(
            energy_card.band,
            segment_usage.total_cost,
            segment_usage.f1_cost,
            segment_usage.f2_cost,
            segment_usage.peak_cost
        )) as hourly_cost
    from segment_usage
    inner join spans on segment_usage.span_id = spans.span_id
    inner join offers on segment_usage.offer = offers.offer
    inner join energy_card
        on
            segment_usage.month = energy_card.month
            and segment_usage.offer = energy_card.offer
            and segment_usage.phase = energy_card.phase
            and segment_usage.formulation = energy_card.formulation
    left join own_band_usage
        on segment_usage.segment_id = own_band_usage.segment_id and energy_card.band = own_band_usage.own_band
    anti join implausible_months on segment_usage.pm_id = implausible_months.pm_id
)

select
    * exclude (hourly_cost, takes_the_mean),
    case index_kind when 'none' then 0 when 'monthly' then cost_of(energy_wh, month_index_e7) else hourly_cost end
        as market_cost,
    rounded_wh(energy_wh, whole_kwh) as billed_wh,
    losses_on(billed_wh, loss_e6, whole_units) as losses_mwh
from banded
where energy_wh > 0
