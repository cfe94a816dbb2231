-- A year's spend before taxes. Only the totals are rounded.
with exact as (
    select
        section,
        quantity::decimal(38, 6) * unit_price_eur as amount_eur
    from supply_lines
    where section != 'excise'
)

select
    sum(amount_eur) filter (where section = 'sales')::decimal(18, 2) as sales_eur,
    sum(amount_eur) filter (where section = 'network')::decimal(18, 2) as network_eur,
    coalesce(sum(amount_eur) filter (where section = 'system'), 0)::decimal(18, 2) as system_eur,
    sum(amount_eur)::decimal(18, 2) as total_eur
from exact
