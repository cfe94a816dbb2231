-- The period under one offer, as monthly bills would total it, without one-off items.
with by_rate as (
    select
        sum(metered_wh)::bigint as metered_wh,
        sum(amount_eur) filter (where section = 'sales') as sales_eur,
        sum(amount_eur)::decimal(18, 2) as net_eur,
        vat_on(net_eur, vat_rate) as vat_eur,
        bool_or(estimated) as estimated
    from supply_lines
    group by pm_id, customer_id, vat_rate
),

yearly as (
    select coalesce(max(spans.annual_kwh), to_kwh(sum(span_usage.total_wh) * 365 // sum(spans.day_count)))
        as annual_kwh
    from spans
    left join span_usage on spans.span_id = span_usage.span_id
)

select
    to_kwh(coalesce(sum(metered_wh), 0)::bigint) as kwh,
    sum(sales_eur)::decimal(18, 2) as sales_eur,
    sum(net_eur)::decimal(18, 2) as net_eur,
    sum(vat_eur)::decimal(18, 2) as vat_eur,
    sum(net_eur + vat_eur)::decimal(18, 2) as total_eur,
    bool_or(estimated) as estimated,
    (select yearly.annual_kwh from yearly) as annual_kwh,
    (
        select arg_min(holds.reason || ': ' || holds.detail, holds.supply_month) from holds
        where holds.reason != 'unpriced_item'
    ) as problem
from by_rate
