-- The issued items that are owed exactly as they were billed. Every other issued item is reversed, as are
-- those of an invoice that is being reissued.
-- needs: standing_lines
-- columns: pm_id integer, customer_id varchar, item_key varchar
with rebilled as (
    select distinct pm_id from standing_lines
),

both_sides as (
    select
        pm_id,
        customer_id,
        item_key,
        section,
        component,
        band,
        period_from,
        period_to,
        quantity,
        amount_eur,
        vat_rate,
        nature_of(vat_rate, vat_nature) as vat_nature,
        1 as side
    from owed_lines
    semi join rebilled using (pm_id)
    union all
    select
        pm_id,
        customer_id,
        item_key,
        section,
        component,
        band,
        period_from,
        period_to,
        quantity,
        amount_eur,
        vat_rate,
        nature_of(vat_rate, vat_nature) as vat_nature,
        -1 as side
    from standing_lines
    anti join due_reissues using (invoice_id)
),

balances as (
    select
        pm_id,
        customer_id,
        item_key,
        sum(side) as balance
    from both_sides
    group by
        pm_id, customer_id, item_key, section, component, band, period_from, period_to, quantity, amount_eur, vat_rate,
        vat_nature
)

select
    pm_id,
    customer_id,
    item_key
from balances
group by pm_id, customer_id, item_key
having bool_and(balance = 0)
