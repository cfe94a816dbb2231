-- A row for each month and class: its loss factor, its VAT, and how hourly capacity can be billed.
with gathered as (
    select
        month,
        tariff_class,
        any_value(as_ratio(value)) filter (where rate = 'loss_factor') as loss_e6,
        any_value(as_percent(value)) filter (where rate = 'vat')::decimal(5, 2) as vat_rate,
        bool_or(provisional and rate = 'loss_factor') as loss_is_provisional,
        count(value) filter (where rate in ('capacity.peak', 'capacity.offpeak') and not provisional) = 2
            as knows_hourly_rates,
        count(value) filter (where rate = 'capacity.monthly' and not provisional) = 1 as knows_monthly_rate,
        -- A provisional rate is used only where a bill would otherwise be held.
        knows_hourly_rates or (
            not knows_monthly_rate and count(value) filter (where rate in ('capacity.peak', 'capacity.offpeak')) = 2
        ) as has_hourly_rates,
        knows_monthly_rate or (not knows_hourly_rates and count(value) filter (where rate = 'capacity.monthly') = 1)
            as has_monthly_rate
    from class_rates
    group by month, tariff_class
)

select
    gathered.month,
    gathered.tariff_class,
    gathered.loss_e6,
    gathered.loss_is_provisional,
    gathered.vat_rate,
    case
        -- A quote knows no hours, so it takes the weighted mean whenever it can.
        when gathered.has_hourly_rates and getvariable('is_quote') then 'mean'
        when gathered.has_hourly_rates and market_months.has_peak_hours then 'hourly'
        when gathered.has_monthly_rate then 'monthly'
        when gathered.has_hourly_rates then 'mean'
        else 'hourly'  -- and the missing rate holds the point
    end as capacity_method
from gathered
inner join market_months on gathered.month = market_months.month
