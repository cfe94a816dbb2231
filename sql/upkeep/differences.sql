-- The rows that only one of `recorded` and `replayed` has, counted by invoice.
with lost as (
    select * from recorded -- noqa: AM04
    except all
    select * from replayed -- noqa: AM04
),

gained as (
    select * from replayed -- noqa: AM04
    except all
    select * from recorded -- noqa: AM04
),

differing as (
    select
        invoice_id,
        true as is_recorded
    from lost
    union all
    select
        invoice_id,
        false as is_recorded
    from gained
)

select
    invoice_id,
    count(*) filter (where is_recorded) as only_recorded,
    count(*) filter (where not is_recorded) as only_replayed
from differing
group by invoice_id
order by invoice_id
