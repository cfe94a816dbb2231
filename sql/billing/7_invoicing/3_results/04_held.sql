-- Why each held point-month is held.
select
    pod,
    supply_month,
    reason,
    detail,
    can_release,
    subject
from holds
