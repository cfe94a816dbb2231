-- The first year's spend before taxes. Each point stands for one month of that year, billed as if it were all twelve;
-- so an amount that is due once counts whole, and any other line for a twelfth. Only the totals are rounded.
with exact as (
    select
        section,
        quantity::decimal(38, 6) * unit_price_eur * if(unit = 'item', 12, 1) as twelve_times_eur
    from supply_lines
    where
        section != 'excise'
        and component not in (
            select offer_clauses.component from offer_clauses
            where offer_clauses.after_vat
        )
)

select
    twelfth_of(sum(twelve_times_eur) filter (where section = 'sales')) as sales_eur,
    twelfth_of(sum(twelve_times_eur) filter (where section = 'network')) as network_eur,
    twelfth_of(coalesce(sum(twelve_times_eur) filter (where section = 'system'), 0)) as system_eur,
    twelfth_of(sum(twelve_times_eur)) as total_eur
from exact
