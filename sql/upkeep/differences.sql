-- The rows that only one of `recorded` and `replayed` has, by invoice: how many, their amount, and in what they differ.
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
        *,
        true as is_recorded
    from lost
    union all
    select
        *,
        false as is_recorded
    from gained
),

cells as (
    unpivot (
        select
            invoice_id,
            is_recorded,
            coalesce(columns(* exclude (invoice_id, is_recorded, compared_eur))::varchar, '')
        from differing
    )
    on columns(* exclude (invoice_id, is_recorded)) into name field value cell
),

changed_cells as (
    select
        invoice_id,
        field
    from cells
    group by invoice_id, field, cell
    having count(*) filter (where is_recorded) != count(*) filter (where not is_recorded)
),

new_holds as (
    select
        pod,
        list_sort(list(distinct reason)) as reasons
    from replayed_held
    anti join recorded_held using (pod, supply_month)
    group by pod
)

select
    differing.invoice_id,
    count(*) filter (where differing.is_recorded) as only_recorded,
    count(*) filter (where not differing.is_recorded) as only_replayed,
    sum(if(differing.is_recorded, -differing.compared_eur, differing.compared_eur)) as change_eur,
    (
        select coalesce(list_sort(list_distinct(list(changed_cells.field))), []) from changed_cells
        where changed_cells.invoice_id = differing.invoice_id
    ) as fields,
    coalesce(any_value(new_holds.reasons), []) as holds
from differing
left join new_holds on differing.pod = new_holds.pod
group by differing.invoice_id
order by differing.invoice_id
