-- Each hour's cost of energy, losses included, in millionths of a euro. What rounding the bill's lines
-- added or took away, like what a cap or a part's price does, is shared out by energy,
-- so the hours add up to the lines exactly.
with billed as (
    select
        pod,
        period_from,
        band,
        as_millionths(sum(amount_eur)) as amount_e6
    from billed_energy
    group by pod, period_from, band
),

valued as (
    select
        segment_usage.pod,
        segment_usage.first_day,
        hours.starts_at,
        hours.band,
        hours.price_e7,
        segment_hours.energy_wh,
        segment_hours.basis,
        coalesce(band_of_hour(segment_usage.formulation, hours.band, hours.is_peak), own.own_band) as line_band,
        case band_values.index_kind
            when 'none' then 0
            when 'monthly' then segment_hours.energy_wh::hugeint * band_values.month_index_e7
            else segment_hours.energy_wh::hugeint * hours.price_e7 + coalesce(quarter_hour_costs.extra_cost, 0)
        end as hour_index_cost,
        coalesce(value_in_millionths(
            energy_value_e23(
                segment_hours.energy_wh, hour_index_cost, band_values.index_factor_e4, band_values.before_losses_e7,
                band_values.after_losses_e7, band_values.loss_e6
            )
        ), 0)::bigint as value_e6
    from segment_hours
    inner join segment_usage on segment_hours.segment_id = segment_usage.segment_id
    semi join billed on segment_usage.pod = billed.pod and segment_usage.first_day = billed.period_from
    inner join hours on segment_hours.day = hours.day and segment_hours.hour = hours.hour
    left join own_band_hours as own on segment_usage.offer = own.offer and hours.day = own.day and hours.hour = own.hour
    left join band_values
        on
            segment_hours.segment_id = band_values.segment_id
            and band_values.band
            = coalesce(band_of_hour(segment_usage.formulation, hours.band, hours.is_peak), own.own_band)
    left join quarter_hour_costs
        on
            segment_hours.segment_id = quarter_hour_costs.segment_id
            and segment_hours.day = quarter_hour_costs.day
            and segment_hours.hour = quarter_hour_costs.hour
),

running as (
    select
        valued.*,
        (billed.amount_e6 - sum(valued.value_e6) over line)::bigint as rounding_e6,
        sum(valued.energy_wh) over (line order by valued.starts_at)::bigint as through_wh,
        sum(valued.energy_wh) over line::bigint as line_wh
    from valued
    left join
        billed
        on valued.pod = billed.pod and valued.first_day = billed.period_from and valued.line_band = billed.band
    window line as (partition by valued.pod, valued.first_day, valued.line_band)
)

select
    pod,
    starts_at,
    band,
    to_kwh(energy_wh) as kwh,
    to_eur_mwh(price_e7)::decimal(14, 7) as pun_eur_mwh,
    from_millionths(value_e6 + coalesce(slice_of(rounding_e6, through_wh - energy_wh, through_wh, line_wh), 0))
        as amount_eur,
    basis
from running
