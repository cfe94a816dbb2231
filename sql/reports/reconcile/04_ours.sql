-- What we billed each point, with what it takes to explain a difference.
with by_rate as (
    select
        pod,
        vat_rate,
        max(offer) as offer,
        min(period_from) filter (where item_key = 'supply') as period_from,
        max(period_to) filter (where item_key = 'supply') as period_to,
        sum(metered_wh) as metered_wh,
        sum(amount_eur) as net_eur,
        sum(amount_eur) filter (where section = 'sales') as sales_eur,
        sum(amount_eur) filter (where section = 'network') as network_eur,
        sum(amount_eur) filter (where section = 'system') as system_eur,
        sum(amount_eur) filter (where section = 'excise') as excise_eur,
        sum(quantity) filter (where component = 'excise_exempt') as exempt_kwh,
        max(unit_price_eur) filter (where component = 'excise_household') as household_excise_eur,
        -- Every class pays the network one fixed charge of these, for just the months that it is supplied.
        sum(quantity) filter (where component in ('sigma1', 'distribution_fixed', 'network_total_fixed')) as months
    from our_lines
    group by pod, invoice_id, vat_rate
),

sums as (
    select
        pod,
        arg_max(offer, coalesce(period_to, date '2000-01-01')) as offer,
        min(period_from) as period_from,
        max(period_to) as period_to,
        arg_max(vat_rate, abs(net_eur)) as vat_rate,
        to_kwh(sum(metered_wh)::bigint) as kwh,
        sum(net_eur) as net_eur,
        sum(vat_on(by_rate.net_eur::decimal(18, 2), by_rate.vat_rate)) as vat_eur,
        coalesce(sum(by_rate.net_eur) filter (where by_rate.vat_rate > 0), sum(by_rate.net_eur)) as taxable_eur,
        coalesce(sum(sales_eur), 0) as sales_eur,
        coalesce(sum(network_eur), 0) as network_eur,
        coalesce(sum(system_eur), 0) as system_eur,
        coalesce(sum(excise_eur), 0) as excise_eur,
        sum(exempt_kwh) as exempt_kwh,
        max(household_excise_eur) as household_excise_eur,
        sum(months) as months
    from by_rate
    group by pod
)

select
    * exclude (exempt_kwh, household_excise_eur),
    net_eur + vat_eur as total_eur,
    network_eur + system_eur as network_and_system_eur,
    exempt_kwh * max(household_excise_eur) over () as exempted_eur
from sums
