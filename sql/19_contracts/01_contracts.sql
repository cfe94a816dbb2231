-- The current contract rows with their defaults, and the unbroken runs that they belong to.
-- A supply is a run of rows with one customer; an offer run is the part of it under one offer.
with latest as (
    select * from lake_contracts
    where not getvariable('is_narrowed') or pod in (select chosen_points.pod from chosen_points)
    qualify row_number() over (partition by pod, start_date order by source_id desc) = 1
),

with_defaults as (
    select
        * replace (
            coalesce(end_date, far_future()) as end_date,
            coalesce(voltage, 'BT') as voltage,
            coalesce(available_kw, power_kw) as available_kw,
            coalesce(power_basis, 'contract') as power_basis,
            coalesce(options, []) as options,
            coalesce(payment, 'sdd') as payment,
            coalesce(paperless, false) as paperless,
            coalesce(split_payment, false) as split_payment,
            coalesce(
                last_resort,
                case when "use" != 'business' then 'protected' when voltage = 'MT' then 'safeguard' else 'gradual' end
            ) as last_resort
        )
    from latest
    where cancelled is not true
),

linked as (
    select
        *,
        coalesce(lag(end_date) over point + 1 = start_date and lag(customer_id) over point = customer_id, false)
            as continues_supply,
        continues_supply and lag(offer) over point = offer as continues_offer,
        coalesce(lag(end_date) over point >= start_date or lead(start_date) over point <= end_date, false) as overlaps_another
    from with_defaults
    window point as (partition by pod order by start_date)
),

runs as (
    select
        *,
        max(start_date) filter (where not continues_supply) over point as supply_start,
        max(start_date) filter (where not continues_offer) over point as offer_start,
        max(start_date) filter (where activated_on is not null) over point as activation_given_at,
        last_value(activated_on ignore nulls) over point as given_activation,
        max(meter_replaced_on) over (partition by pod) as given_replacement
    from linked
    window point as (partition by pod order by start_date)
)

select
    * exclude (cancelled, activation_given_at, given_activation, given_replacement) replace (
        case when activation_given_at >= offer_start then given_activation else offer_start end as activated_on,
        coalesce(meter_replaced_on, given_replacement) as meter_replaced_on
    ),
    max(end_date) over (partition by pod, supply_start) as supply_end,
    max(end_date) over (partition by pod, offer_start) as offer_end
from runs
