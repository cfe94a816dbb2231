-- Format 1 stored no stamp duty, and billed the TV licence only from the charges table.
select
    *,
    null::decimal(18, 8) as stamp_duty_eur,
    null::decimal(18, 8) as stamp_duty_above_eur,
    null::decimal(18, 8) as tv_licence_instalments
from recorded
