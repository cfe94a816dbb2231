-- The lines that pricing gave the stand-ins, with the settlement's sign. Where one band is settled up and
-- another down, a line that covers both keeps their balance.
with energy as (
    select
        supply_lines.*,
        opening_settlements.billed_until,
        opening_settlements.basis,
        coalesce(
            own.total_wh,
            of_band(coalesce(supply_lines.band, 'F0'), whole.total_wh, whole.f1_wh, whole.f2_wh, whole.peak_wh)
        ) as priced_wh,
        coalesce(own.settled_wh, of_band(
            coalesce(supply_lines.band, 'F0'),
            whole.settled_wh, whole.settled_f1_wh, whole.settled_f2_wh, whole.settled_peak_wh
        )) as signed_wh
    from supply_lines
    inner join opening_settlements on supply_lines.span_id = opening_settlements.span_id
    inner join band_sums as whole on opening_settlements.segment_id = whole.segment_id and whole.is_whole
    left join band_sums as own on opening_settlements.segment_id = own.segment_id and supply_lines.band = own.own_band
)

select
    * exclude (span_id, billed_until, basis, priced_wh, signed_wh) replace (
        'opening_settlement' as item_key,
        billed_until as period_from,
        billed_until as period_to,
        description || ' (conguaglio di passaggio)' as description,
        concat(source, '; ', basis) as source,
        times_ratio(metered_wh, signed_wh, priced_wh) as metered_wh,
        settled_quantity(quantity, signed_wh, priced_wh) as quantity,
        if(
            abs(signed_wh) = priced_wh,
            sign(signed_wh) * amount_eur,
            round(settled_quantity(quantity, signed_wh, priced_wh)::decimal(28, 6) * unit_price_eur, 2)
        )::decimal(18, 2) as amount_eur
    )
from energy
where signed_wh != 0
