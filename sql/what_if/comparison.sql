-- The period under each offer, as monthly bills would total it, without the charges table's items and the deposit.
with by_rate as (
    select
        offer,
        sum(metered_wh)::bigint as metered_wh,
        sum(amount_eur) filter (where section = 'sales') as sales_eur,
        sum(amount_eur)::decimal(18, 2) as net_eur,
        vat_on(net_eur, vat_rate) as vat_eur,
        bool_or(estimated) as estimated
    from supply_lines
    group by offer, pm_id, customer_id, vat_rate
),

problems as (
    select
        copies.offer,
        arg_min(holds.reason || ': ' || holds.detail, (holds.supply_month, holds.reason)) as problem
    from holds
    inner join copies on holds.pod = copies.pod
    where holds.reason != 'unpriced_item'
    group by copies.offer
),

totals as (
    select
        offer,
        to_kwh(sum(metered_wh)::bigint) as kwh,
        sum(sales_eur)::decimal(18, 2) as sales_eur,
        sum(net_eur)::decimal(18, 2) as net_eur,
        sum(vat_eur)::decimal(18, 2) as vat_eur,
        sum(net_eur + vat_eur)::decimal(18, 2) as total_eur,
        bool_or(estimated) as estimated
    from by_rate
    anti join problems using (offer)
    group by offer
),

yearly as (
    select coalesce(max(spans.annual_kwh), to_kwh(sum(total_wh) * 365 // sum(day_count))) as annual_kwh
    from spans
    inner join span_usage on spans.span_id = span_usage.span_id
)

select
    offers.offer,
    offers.offer = getvariable('current_offer') as current,
    totals.* exclude (offer),
    problems.problem,
    if(totals.total_eur is null, null, rank() over (order by totals.total_eur)) as rank,
    max(totals.total_eur) filter (where offers.offer = getvariable('current_offer')) over () - totals.total_eur
        as saving_eur,
    offers.name
from offers
cross join yearly
left join totals on offers.offer = totals.offer
left join problems on offers.offer = problems.offer
where
    offers.offer = getvariable('current_offer')
    or false is distinct from (annual_kwh >= offers.min_annual_kwh and annual_kwh <= offers.max_annual_kwh)
order by totals.total_eur, offers.offer
