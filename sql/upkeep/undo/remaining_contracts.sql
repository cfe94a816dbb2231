-- A withdrawn contract row passes to the later file that repeats it. Otherwise it stays as a cancelled row whose
-- negative source ranks below every other version: a credit note may still need its customer.
select
    rewritten.* replace (
        if(gone.pod is null, rewritten.source_id, coalesce(gone.heir_id, -rewritten.source_id)) as source_id,
        if(gone.pod is not null and gone.heir_id is null, true, rewritten.cancelled) as cancelled
    )
from rewritten
left join withdrawn_contracts as gone
    on rewritten.pod = gone.pod and rewritten.start_date = gone.start_date and rewritten.source_id = gone.source_id
order by rewritten.bucket, rewritten.pod
