-- Format 1 carried no rate forward.
select
    *,
    false as provisional
from recorded
