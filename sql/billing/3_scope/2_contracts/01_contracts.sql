-- The current contract rows with their defaults, and the unbroken runs that they belong to.
-- A supply is a run of rows with one customer; an offer run is the part of it under one offer.
with newest as (
    select
        pod,
        start_date,
        max(source_id) as source_id
    from lake_contracts
    where not getvariable('is_narrowed') or pod in (select chosen_points.pod from chosen_points)
    group by pod, start_date
),

latest as (
    select
        * exclude (
            name, tax_code, vat_number, address, postcode, city, province, country, supply_address, sdi_code, pec
        )
    from lake_contracts
    semi join newest using (pod, start_date, source_id)
    where cancelled is not true
),

-- Most points have one row, which is a run by itself.
several_rows as (
    select
        pod,
        start_date,
        coalesce(end_date, far_future()) as end_date,
        customer_id,
        offer,
        activated_on,
        meter_replaced_on
    from latest
    where pod in (
        select points.pod from latest as points
        group by points.pod
        having count(*) > 1
    )
),

linked as (
    select
        *,
        coalesce(lag(end_date) over point + 1 = start_date and lag(customer_id) over point = customer_id, false)
            as continues_supply,
        continues_supply and lag(offer) over point = offer as continues_offer,
        lag(end_date) over point >= start_date or lead(start_date) over point <= end_date as overlaps_another
    from several_rows
    window point as (partition by pod order by start_date)
),

starts as (
    select
        *,
        max(start_date) filter (where not continues_supply) over point as supply_start,
        max(start_date) filter (where not continues_offer) over point as offer_start,
        max(start_date) filter (where activated_on is not null) over point as activation_given_at,
        last_value(activated_on ignore nulls) over point as given_activation
    from linked
    window point as (partition by pod order by start_date)
),

runs as (
    select
        pod,
        start_date,
        supply_start,
        offer_start,
        overlaps_another,
        if(activation_given_at >= offer_start, given_activation, offer_start) as activated_on,
        max(meter_replaced_on) over (partition by pod) as meter_replaced_on,
        max(end_date) over (partition by pod, supply_start) as supply_end,
        max(end_date) over (partition by pod, offer_start) as offer_end
    from starts
)

select
    latest.* exclude (cancelled) replace (
        coalesce(latest.end_date, far_future()) as end_date,
        coalesce(latest.voltage, 'BT') as voltage,
        coalesce(latest.vat_rate, if(latest.vat_nature is not null, 0, null)) as vat_rate,
        coalesce(latest.available_kw, latest.power_kw) as available_kw,
        coalesce(latest.power_basis, 'contract') as power_basis,
        coalesce(latest.options, []) as options,
        coalesce(latest.payment, 'sdd') as payment,
        coalesce(latest.paperless, false) as paperless,
        coalesce(latest.split_payment, false) as split_payment,
        coalesce(latest.last_resort, case
            when latest."use" != 'business' then 'protected' when latest.voltage = 'MT' then 'safeguard' else 'gradual'
        end) as last_resort,
        coalesce(latest.activated_on, runs.activated_on, latest.start_date) as activated_on,
        coalesce(latest.meter_replaced_on, runs.meter_replaced_on) as meter_replaced_on
    ),
    coalesce(runs.supply_start, latest.start_date) as supply_start,
    coalesce(runs.offer_start, latest.start_date) as offer_start,
    coalesce(runs.supply_end, latest.end_date, far_future()) as supply_end,
    coalesce(runs.offer_end, latest.end_date, far_future()) as offer_end,
    coalesce(runs.overlaps_another, false) as overlaps_another
from latest
left join runs on latest.pod = runs.pod and latest.start_date = runs.start_date
