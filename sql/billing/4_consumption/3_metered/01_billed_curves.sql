-- materialized: view
-- A row for each point and day of the priced months: join it to `segments`. Most are read straight from the lake.
-- needs: curve_months
with curves as (
    select * exclude (bucket, flow, is_correction, sent_at, sent_seq)
    from priced_curves
    anti join contested_points using (pod)
    union all by name
    from resolved_curves
)

select
    curves.*,
    calendar_days.* exclude (day)
from curves
inner join calendar_days on curves.day = calendar_days.day
where curves.status = 'valid'
