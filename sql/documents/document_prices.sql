-- The terms behind each energy line that is charged, as the run recorded them.
select
    document_lines.ordinal,
    document_lines.place,
    document_lines.period_from,
    document_lines.period_to,
    document_lines.band,
    document_lines.unit_price_eur,
    offers.name as offer_name,
    offers.losses,
    run_usage.formulation,
    run_usage.loss_factor,
    run_usage.profile,
    run_usage.lacks_pra,
    energy_card.index_from != run_usage.supply_month or energy_card.index_to != run_usage.supply_month
        as has_other_months,
    energy_card.index_is_estimate,
    energy_card.cap_e7 is not null or energy_card.floor_e7 is not null as has_bounds,
    energy_card.factor_without_curve_e4 is not null and run_usage.curve_wh = 0 and run_usage.profile is not null
        as takes_the_mean,
    if(takes_the_mean, 'monthly', run_usage.index_kind) as index_kind,
    from_factor(agreed_factor(
        if(takes_the_mean, energy_card.factor_without_curve_e4, energy_card.index_factor_e4),
        if(takes_the_mean, energy_card.factor_without_curve_term, energy_card.index_factor_term),
        run_usage.terms
    )) as index_factor,
    from_e10(energy_card.month_index_e7) as index_eur_kwh,
    from_e10(agreed_price(energy_card.before_losses_e7, energy_card.before_losses_term, run_usage.terms))
        as before_losses_eur_kwh,
    from_e10(agreed_price(energy_card.after_losses_e7, energy_card.after_losses_term, run_usage.terms))
        as after_losses_eur_kwh
from document_lines
inner join batch_invoices on document_lines.ordinal = batch_invoices.ordinal
inner join run_usage on batch_invoices.pod = run_usage.pod and document_lines.period_from = run_usage.period_from
inner join offers on run_usage.offer = offers.offer
inner join energy_card
    on
        run_usage.supply_month = energy_card.month
        and run_usage.offer = energy_card.offer
        and coalesce(run_usage.phase, run_usage.from_month) = energy_card.phase
        and run_usage.formulation = energy_card.formulation
        and document_lines.band = energy_card.band
where document_lines.component = 'energy' and document_lines.kind = 'charge'
