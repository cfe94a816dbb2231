-- Amounts that will change when the market's late data comes: the PRA, or Terna's peak hours.
with capacity_charges as (
    select
        span_charges.span_id,
        charge_card.estimated as lacks_peak_hours
    from span_charges
    inner join charge_card on span_charges.card_id = charge_card.card_id
    where (charge_card.estimated or starts_with(charge_card.measure, 'capacity')) and span_charges.amount_cents != 0
),

found as (
    select
        pm_id,
        'missing_pra' as code,
        concat('the PRA of ', area, ' for ', strftime(month, '%Y-%m'), ' is incomplete, so the flat profile is used')
            as detail
    from segment_usage
    where
        lacks_pra and total_wh > curve_wh and (
            price_estimated or span_id in (
                select capacity_charges.span_id from capacity_charges
                where not capacity_charges.lacks_peak_hours
            )
        )
    union all
    select
        spans.pm_id,
        'estimated_capacity',
        'the peak hours or an hourly capacity rate are missing'
    from capacity_charges
    inner join spans on capacity_charges.span_id = spans.span_id
    where capacity_charges.lacks_peak_hours
)

select * from found anti join holds using (pm_id)
