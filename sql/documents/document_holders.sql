-- Who held each point and when, as the run knew it.
select
    pod,
    customer_id,
    start_date,
    coalesce(end_date, far_future()) as end_date
from billed_contracts
where pod in (select batch_invoices.pod from batch_invoices)
qualify row_number() over (partition by pod, start_date order by source_id desc) = 1 and cancelled is not true
