-- materialized: view
-- A row for each point and day. Join it to the wanted months: only those are free of repeats.
-- needs: curve_months
select * exclude (bucket, flow, is_correction, sent_at, sent_seq)
from lake_curves
anti join contested_points using (pod)
union all by name
from resolved_curves
