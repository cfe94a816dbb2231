-- Everything that a charge can be a price on, for each span.
select
    spans.span_id,
    spans.pm_id,
    spans.month,
    spans.offer,
    spans.tariff_class,
    spans.options,
    spans.payment,
    spans.paperless,
    spans.last_resort,
    spans.social_bonus,
    spans.day_count,
    days_from_to(greatest(spans.first_day, spans.social_bonus_from), least(spans.final_day, spans.social_bonus_to))
        as social_bonus_days,
    spans.months_numerator,
    spans.months_denominator,
    span_usage.has_curve,
    span_usage.total_wh,
    span_usage.capacity_peak_wh,
    span_usage.estimated,
    span_usage.lacks_pra,
    kilo_quantity(span_usage.total_wh) + span_usage.losses_mwh as with_losses_mwh,
    least(with_losses_mwh, with_losses(span_usage.capacity_peak_wh, spans.loss_e6, offers.whole_units))
        as capacity_peak_with_losses_mwh,
    coalesce(if(spans.power_basis = 'peak', supply_peaks.peak_w, null), as_watts(spans.power_kw)) as billed_power_w,
    spans.power_basis = 'peak' and supply_peaks.peak_w is null as power_estimated,
    excise_bases.* exclude (span_id, first_day, estimated),
    excise_bases.estimated as excise_estimated,
    reactive_bases.* exclude (span_id)
from spans
inner join span_usage on spans.span_id = span_usage.span_id
inner join offers on spans.offer = offers.offer
left join excise_bases on spans.span_id = excise_bases.span_id
left join reactive_bases on spans.span_id = reactive_bases.span_id
left join supply_peaks on spans.pm_id = supply_peaks.pm_id and spans.supply_start = supply_peaks.supply_start
