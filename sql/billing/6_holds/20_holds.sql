-- The faults that keep a point-month from being billed.
select
    pm_id,
    pod,
    supply_month,
    reason,
    detail,
    can_release,
    subject
from faults
where release is null
