-- The renewal notices that are due.
select
    pod,
    offer,
    renews_on,
    notice_by
from renewal_notices
