-- Format 1 carried no rate forward.
select
    *,
    false as loss_is_provisional
from recorded
