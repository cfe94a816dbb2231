-- An area's hours without a positive PRA. It is published once the month is over, so it is not missing before.
select
    concat('area ', area, ' from ', first_day) as subject,
    non_positive_hours + if(getvariable('through') >= last_day(month), missing_hours, 0) as measure
from pra_coverage
where month = getvariable('billing_month') and measure > 0
