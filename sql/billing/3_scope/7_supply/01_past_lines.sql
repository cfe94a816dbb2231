-- Every line ever issued for these point-months, but compensation and the closing, which are never taken back,
-- and the lines that a reissue restated, which cancel out.
select
    point_months.pm_id,
    issued_lines.*
from issued_lines
inner join point_months on issued_lines.pod = point_months.pod and issued_lines.supply_month = point_months.month
where
    point_months.billed_in_runs is not null
    and issued_lines.item_key not in ('compensation', 'closing')
    and issued_lines.is_restated is not true
