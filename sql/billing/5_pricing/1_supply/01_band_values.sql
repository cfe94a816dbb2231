-- A row for each segment and band of its formulation: the energy, its losses, and what the offer makes it worth.
with banded as (
    select
        segment_usage.segment_id,
        segment_usage.span_id,
        segment_usage.first_day,
        segment_usage.final_day,
        segment_usage.price_estimated as estimated,
        energy_card.* exclude (month, offer, from_month, formulation),
        spans.loss_e6,
        offers.losses,
        offers.whole_units,
        of_band(
            energy_card.band, segment_usage.total_wh, segment_usage.f1_wh, segment_usage.f2_wh, segment_usage.peak_wh
        ) as energy_wh,
        case energy_card.index_kind
            when 'none' then 0
            when 'monthly' then energy_wh::hugeint * energy_card.month_index_e7
            else
                of_band(
                    energy_card.band,
                    segment_usage.total_cost,
                    segment_usage.f1_cost,
                    segment_usage.f2_cost,
                    segment_usage.peak_cost
                )
        end as index_cost
    from segment_usage
    inner join spans on segment_usage.span_id = spans.span_id
    inner join offers on segment_usage.offer = offers.offer
    inner join energy_card
        on
            segment_usage.month = energy_card.month
            and segment_usage.offer = energy_card.offer
            and segment_usage.from_month = energy_card.from_month
            and segment_usage.formulation = energy_card.formulation
    anti join implausible_months on segment_usage.pm_id = implausible_months.pm_id
)

select
    *,
    case
        when whole_units then (energy_wh * loss_e6 + 500000000) // 1000000000 * 1000000
        else (energy_wh * loss_e6 + 500) // 1000
    end as losses_mwh,
    divide(
        energy_value_e23(energy_wh, index_cost, index_factor_e4, before_losses_e7, after_losses_e7, loss_e6),
        1000000000
    ) as value_e14
from banded
where energy_wh > 0
