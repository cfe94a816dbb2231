-- materialized: view
-- What each invoice freezes of its customer's contract: the last row started by the end of its last month.
with holders as (
    select
        invoice_id,
        pod,
        customer_id,
        last_day(max(month)) as final_day
    from accounts
    group by invoice_id, pod, customer_id
),

-- A one-off item may name a customer whose supply starts later.
last_rows as (
    select
        holders.invoice_id,
        holders.pod,
        coalesce(
            max(contracts.start_date) filter (where holders.final_day >= contracts.start_date),
            min(contracts.start_date)
        ) as start_date
    from holders
    inner join contracts on holders.pod = contracts.pod and holders.customer_id = contracts.customer_id
    group by holders.invoice_id, holders.pod
),

current_rows as (
    select
        last_rows.invoice_id,
        contracts.*,
        given.name,
        given.tax_code,
        given.vat_number,
        given.address,
        given.postcode,
        given.city,
        given.province,
        given.country,
        given.supply_address,
        given.sdi_code,
        given.pec
    from last_rows
    inner join contracts on last_rows.pod = contracts.pod and last_rows.start_date = contracts.start_date
    inner join lake_contracts as given
        on
            contracts.pod = given.pod
            and contracts.start_date = given.start_date
            and contracts.source_id = given.source_id
),

-- A credit note may go to a customer whose contract has been withdrawn.
withdrawn_rows as (
    select
        holders.invoice_id,
        lake_contracts.*
    from holders
    anti join last_rows on holders.invoice_id = last_rows.invoice_id
    inner join lake_contracts on holders.pod = lake_contracts.pod and holders.customer_id = lake_contracts.customer_id
    qualify row_number() over (
        partition by holders.invoice_id
        order by lake_contracts.cancelled is true, lake_contracts.source_id desc, lake_contracts.start_date desc
    ) = 1
),

terms as (
    from current_rows
    union all by name
    from withdrawn_rows
)

select
    invoice_id,
    customer_id,
    pod,
    supply_end,
    coalesce(split_payment, false) as split_payment,
    offer,
    activated_on,
    "use",
    voltage,
    voltage_v,
    power_kw,
    available_kw,
    payment,
    payment_days,
    masked(iban) as masked_iban,
    mandate_id,
    paperless,
    options,
    annual_kwh,
    cig,
    cup,
    excise_exemption,
    supply_province,
    case when social_bonus is not null then social_bonus_to end as social_bonus_to,
    name,
    tax_code,
    vat_number,
    address,
    postcode,
    city,
    province,
    country,
    supply_address,
    sdi_code,
    pec
from terms
