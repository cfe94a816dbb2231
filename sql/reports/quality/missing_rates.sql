-- The rates without a value of their own month that the contracts in force would be charged.
-- Those that are `provisional` would be billed on their last known value; the others would hold the points.
with holes as (
    select
        terms_in_use.month,
        terms_in_use.tariff_class,
        coalesce(charge_card.rate, charge_card.component) as rate,
        charge_card.provisional
    from terms_in_use
    inner join charge_card
        on
            terms_in_use.month = charge_card.month
            and terms_in_use.offer = charge_card.offer
            and terms_in_use.tariff_class = charge_card.tariff_class
    where
        (charge_card.unit_price_eur is null or charge_card.provisional)
        and coalesce(charge_card.for_last_resort = terms_in_use.last_resort, true)
        and (
            charge_card.min_people is null
            or terms_in_use.social_bonus between charge_card.min_people and charge_card.max_people
        )
    union
    select
        month,
        tariff_class,
        rate,
        provisional
    from class_rates
    semi join terms_in_use using (month, tariff_class)
    where rate in ('loss_factor', 'vat') and (value is null or provisional)
    union
    -- It is never carried: with provisional rates the supply is billed without it.
    select
        month,
        tariff_class,
        if(getvariable('provisional_rates_months') > 0, 'tv_licence (its instalment waits)', 'tv_licence'),
        getvariable('provisional_rates_months') > 0
    from terms_in_use
    anti join (
        select one_off_rates.month from one_off_rates
        where one_off_rates.rate = 'tv_licence'
    ) as known using (month)
    where owes_tv_licence and tariff_class = 'TD_RESIDENT'
)

select
    month,
    tariff_class,
    provisional,
    list(rate order by rate) as rates
from holes
group by month, tariff_class, provisional
order by month, tariff_class, provisional
