-- In how many rows of a dataset a load replaces each field.
with fields as (
    select
        dataset,
        unnest(fields) as field
    from differences
    where outcome = 'replaced'
)

select
    dataset,
    struct_extract(field, 'name') as name,
    count(*) as row_count
from fields
group by all
order by row_count desc, name asc
