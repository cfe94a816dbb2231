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
    run_usage.index_kind,
    run_usage.formulation,
    run_usage.loss_factor,
    run_usage.profile,
    run_usage.lacks_pra,
    from_factor(energy_card.index_factor_e4) as index_factor,
    from_e10(energy_card.month_index_e7) as index_eur_kwh,
    from_e10(energy_card.before_losses_e7) as before_losses_eur_kwh,
    from_e10(energy_card.after_losses_e7) as after_losses_eur_kwh
from document_lines
inner join batch_invoices on document_lines.ordinal = batch_invoices.ordinal
inner join run_usage on batch_invoices.pod = run_usage.pod and document_lines.period_from = run_usage.period_from
inner join offers on run_usage.offer = offers.offer
inner join offer_phases
    on run_usage.offer = offer_phases.offer and run_usage.from_month = offer_phases.from_month
inner join energy_card
    on
        run_usage.supply_month = energy_card.month
        and run_usage.offer = energy_card.offer
        and offer_phases.phase = energy_card.phase
        and run_usage.formulation = energy_card.formulation
        and document_lines.band = energy_card.band
where document_lines.component = 'energy' and document_lines.kind = 'charge'
