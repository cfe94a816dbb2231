-- Format 1 carried no rate forward, and did not record a value's layer or doubt.
select
    *,
    null::integer as layer,
    month as value_month,
    false as provisional,
    null::varchar as doubt
from recorded
