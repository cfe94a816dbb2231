-- Months profiled without their PRA.
select
    pm_id,
    'missing_pra' as code,
    concat('the PRA of ', area, ' is incomplete, so the flat profile is used') as detail
from segment_usage
where lacks_pra
