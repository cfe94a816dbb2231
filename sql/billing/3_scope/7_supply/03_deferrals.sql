-- The customers' months that are not billed now: a first half waits for its second month, and
-- supply from before the home's first month is left alone.
select distinct
    point_months.pm_id,
    supplied_days.customer_id,
    supplied_days.is_first_half as waits
from point_months
inner join supplied_days on point_months.pod = supplied_days.pod and point_months.month = supplied_days.month
anti join standing_lines
    on point_months.pm_id = standing_lines.pm_id and supplied_days.customer_id = standing_lines.customer_id
where
    case
        when supplied_days.is_first_half then point_months.month = getvariable('billing_month')
        else not point_months.is_whole_month
    end
