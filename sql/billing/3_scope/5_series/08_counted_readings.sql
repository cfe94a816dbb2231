-- materialized: view
-- The readings that energy is measured between. Registers billed elsewhere may take the place of a meter's
-- first estimates. They are no reading of the series, so they have position 0.
-- needs: judged_points
with openings as (
    select * from opening_readings
    where opens_series
)

select judged_readings.*
from judged_readings
anti join openings
    on
        judged_readings.pod = openings.pod
        and judged_readings.meter = openings.meter
        and judged_readings.position < openings.next_position
where judged_readings.verdict = 'counts'
union all by name
select
    pod,
    meter,
    day,
    f1_wh,
    f2_wh,
    f3_wh,
    total_wh,
    0 as position,
    'estimated' as quality,
    false as is_real,
    false as is_opening_zero,
    false as is_from_flow
from openings
