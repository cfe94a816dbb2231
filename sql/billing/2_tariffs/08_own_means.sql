-- The indexes that GME does not publish: of another band, period or precision, or taken from earlier months.
-- Each is the mean of its band's hours in a calendar period. Until the period's later months have all their prices
-- it is the mean so far, and an estimate. It has no value while an earlier month lacks one.
-- A month that lacks prices itself has the mean so far of every index, for the supplies that closed before the hole.
-- needs: offer_prices cross join market_months where has_own_mean or first_unpriced_day > month
-- columns: month date, offer varchar, phase integer, formulation varchar, band varchar, first_month date
-- columns: final_month date, is_estimate boolean, price_e7 bigint
with wanted as (
    select
        run_months.month,
        offer_prices.offer,
        offer_prices.phase,
        offer_prices.formulation,
        offer_prices.band,
        offer_prices.index_decimals,
        offer_prices.index_months,
        add_months(
            run_months.month, -((month(run_months.month) - 1) % offer_prices.index_months) - offer_prices.lag_months
        ) as first_month,
        if(offer_prices.formulation = 'own', offer_prices.offer, '') as band_owner,
        offer_prices.band = 'F23' and offers.f23 = 'weighted' as is_weighted,
        unnest(if(is_weighted, ['F2', 'F3'], [offer_prices.band])) as mean_band
    from run_months
    cross join offer_prices
    inner join offers on offer_prices.offer = offers.offer
    inner join market_months on run_months.month = market_months.month
    where offer_prices.has_own_mean or market_months.first_unpriced_day > run_months.month
),

banded as (
    select
        month,
        price_e7,
        '' as band_owner,
        unnest(
            ['F0', band, if(is_peak, 'peak', 'offpeak')]
            || case band when 'F1' then ['F12', 'F13'] when 'F2' then ['F12', 'F23'] else ['F13', 'F23'] end
        ) as mean_band
    from index_hours
    union all
    select
        month,
        price_e7,
        offer,
        own_band
    from own_band_hours
),

month_sums as (
    select
        month,
        band_owner,
        mean_band,
        sum(price_e7) as price_sum,
        count(*) as hour_count
    from banded
    where price_e7 is not null
    group by month, band_owner, mean_band
),

priced_months as (
    select
        month,
        count(price_e7) = count(*) as is_whole
    from index_hours
    group by month
),

means as (
    select
        wanted.*,
        mean_price(sum(month_sums.price_sum), sum(month_sums.hour_count), wanted.index_decimals) as price_e7,
        count(priced_months.month) filter (where priced_months.is_whole) < wanted.index_months as is_estimate,
        count(priced_months.month) filter (where priced_months.month <= wanted.month)
        = least(wanted.index_months, date_diff('month', wanted.first_month, wanted.month) + 1) as is_known
    from wanted
    left join priced_months
        on
            priced_months.month between wanted.first_month and add_months(wanted.first_month, wanted.index_months - 1)
            and (priced_months.is_whole or wanted.month = priced_months.month)
    left join month_sums
        on
            priced_months.month = month_sums.month
            and wanted.band_owner = month_sums.band_owner
            and wanted.mean_band = month_sums.mean_band
    group by
        wanted.month, wanted.offer, wanted.phase, wanted.formulation, wanted.band, wanted.index_decimals,
        wanted.index_months, wanted.first_month, wanted.band_owner, wanted.is_weighted, wanted.mean_band
)

select
    means.month,
    means.offer,
    means.phase,
    means.formulation,
    means.band,
    means.first_month,
    add_months(means.first_month, means.index_months - 1) as final_month,
    means.is_estimate,
    case
        when means.is_known and count(means.price_e7) = count(*) then mean_price(
            sum(means.price_e7::hugeint * as_ratio(case
                when not means.is_weighted then 1
                when means.mean_band = 'F2' then month_rules.f23_weight_of_f2
                else 1 - month_rules.f23_weight_of_f2
            end)),
            as_ratio(1),
            means.index_decimals
        )
    end as price_e7
from means
inner join month_rules on means.month = month_rules.month
group by
    means.month, means.offer, means.phase, means.formulation, means.band, means.first_month, means.index_months,
    means.index_decimals, means.is_estimate, means.is_known
