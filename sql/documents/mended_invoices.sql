-- An invoice freezes its customer's data. If that data cannot be sent, the groups of fields that are wrong or
-- empty come from the newest contract row of the same point and customer. A sound invoice stays as it is,
-- but for a supply address that it lacks. One that is resent takes all its customer's data from that row.
with frozen as (
    select
        *,
        coalesce(name_fault, identity_fault, address_fault, delivery_fault) is not null as is_faulty
    from judged_customers('batch_invoices')
),

newest_rows as (
    select lake_contracts.*
    from lake_contracts
    where
        lake_contracts.pod in (
            select frozen.pod from frozen
            where frozen.is_faulty or frozen.takes_new_data or frozen.supply_address is null
        )
        and (lake_contracts.cancelled is not true or lake_contracts.name is not null)
    qualify row_number() over (
        partition by lake_contracts.pod, lake_contracts.customer_id
        order by lake_contracts.source_id desc, lake_contracts.start_date desc
    ) = 1
),

paired as (
    select
        frozen.*,
        newest_rows as newest,  -- noqa: RF02
        newest_rows.pod is not null and frozen.takes_new_data as mends_all,
        mends_all or newest_rows.pod is not null and frozen.name_fault is not null as mends_name,
        mends_all or newest_rows.pod is not null
        and (frozen.identity_fault is not null or is_sellers_own(frozen.vat_number)) as mends_identity,
        mends_all or newest_rows.pod is not null and frozen.address_fault is not null as mends_address,
        mends_all or newest_rows.pod is not null and frozen.is_faulty
        and (frozen.delivery_fault is not null or coalesce(frozen.sdi_code, frozen.pec) is null) as mends_delivery
    from frozen
    left join newest_rows on frozen.pod = newest_rows.pod and frozen.customer_id = newest_rows.customer_id
)

select
    * exclude (  -- noqa: AM04
        newest, is_faulty, name_fault, identity_fault, address_fault, delivery_fault,
        mends_name, mends_identity, mends_address, mends_delivery, mends_all
    ) replace (
        if(mends_name, newest['name'], name) as name,
        if(mends_identity, newest['tax_code'], tax_code) as tax_code,
        if(mends_identity, newest['vat_number'], vat_number) as vat_number,
        if(mends_address, newest['address'], address) as address,
        if(mends_address, newest['postcode'], postcode) as postcode,
        if(mends_address, newest['city'], city) as city,
        if(mends_address, newest['province'], province) as province,
        if(mends_address or mends_identity, newest['country'], country) as country,
        if(mends_delivery, newest['sdi_code'], sdi_code) as sdi_code,
        if(mends_delivery, newest['pec'], pec) as pec,
        if(mends_all, newest['cig'], cig) as cig,
        if(mends_all, newest['cup'], cup) as cup,
        if(mends_all or supply_address is null, newest['supply_address'], supply_address) as supply_address
    )
from paired
