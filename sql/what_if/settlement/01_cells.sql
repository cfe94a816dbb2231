-- These files stand in for what `billing/pricing/supply` reads, so that it prices each opening settlement as if that
-- were the month's energy. Prices take no sign, so each band counts as used. It is spread evenly over the hours.
with priced as (
    select
        opening_settlements.*,
        segments.offer,
        segments.month
    from opening_settlements
    inner join segments on opening_settlements.segment_id = segments.segment_id
    where is_priceable(opening_settlements)
),

kinds as (
    select
        months.offer,
        months.month,
        hours.band,
        hours.is_peak,
        hours.is_capacity_peak,
        own_band_hours.own_band,
        count(*) as hour_count,
        -- A supply that closed early is billed before the month's last prices are known.
        divide(
            coalesce(sum(hours.price_e7), sum(sum(hours.price_e7)) over (partition by months.offer, months.month)),
            coalesce(
                nullif(count(hours.price_e7), 0),
                sum(count(hours.price_e7)) over (partition by months.offer, months.month)
            )
        )::bigint as mean_price_e7
    from (
        select distinct
            priced.offer,
            priced.month
        from priced
    ) as months
    inner join hours on months.month = hours.month
    left join own_band_hours
        on months.offer = own_band_hours.offer and hours.day = own_band_hours.day and hours.hour = own_band_hours.hour
    group by months.offer, months.month, hours.band, hours.is_peak, hours.is_capacity_peak, own_band_hours.own_band
),

weighted as (
    select
        *,
        sum(hour_count) over (partition by offer, month, band order by is_peak, is_capacity_peak, own_band)::bigint
            as hours_through,
        sum(hour_count) over (partition by offer, month, band)::bigint as band_hours
    from kinds
)

select
    priced.segment_id,
    weighted.band,
    weighted.is_peak,
    weighted.is_capacity_peak,
    weighted.own_band,
    slice_of(
        abs(of_band(weighted.band, priced.total_wh, priced.f1_wh, priced.f2_wh, null)),
        weighted.hours_through - weighted.hour_count,
        weighted.hours_through,
        weighted.band_hours
    ) as energy_wh,
    energy_wh * sign(of_band(weighted.band, priced.total_wh, priced.f1_wh, priced.f2_wh, null)) as settled_wh,
    cost_of(energy_wh, weighted.mean_price_e7) as cost
from priced
inner join weighted on priced.offer = weighted.offer and priced.month = weighted.month
