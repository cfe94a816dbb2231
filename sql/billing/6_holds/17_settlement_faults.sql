-- Settlements that are more likely a mistyped register, or a roll-over, than an estimate that was far off.
-- needs: opening_settlements
-- columns: pm_id integer, reason varchar, detail varchar, can_release boolean
select
    opening_settlements.pm_id,
    'implausible_settlement' as reason,
    concat(
        'the opening balance would be settled by ', plain(to_kwh(opening_settlements.total_wh)), ' kWh: ',
        opening_settlements.basis
    ) as detail,
    is_priceable(opening_settlements) as can_release
from opening_settlements
inner join judged_points on opening_settlements.pod = judged_points.pod
where
    not is_priceable(opening_settlements)
    or is_far_above(
        abs(opening_settlements.f1_wh) + abs(opening_settlements.f2_wh) + abs(opening_settlements.f3_wh),
        greatest(judged_points.declared_month_wh, opening_settlements.month_wh),
        30
    )
union all
-- The month itself may have had no energy, and so no need of a price.
select
    pm_id,
    'unpriced_settlement',
    'the settlement has no price for ' || component,
    false
from settlement_lines
where amount_eur is null
