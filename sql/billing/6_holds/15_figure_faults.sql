-- Figures that were most likely typed in another unit or another column. The limits are the settings' [holds].
with powers as (
    select
        pm_id,
        power_kw,
        greatest(power_kw, available_kw) as highest_kw,
        case when voltage = 'MT' then 'medium voltage' when "use" = 'business' then 'low voltage' else 'a household' end
            as supply,
        case
            when voltage = 'MT' then getvariable('max_medium_voltage_kw')
            when "use" = 'business' then getvariable('max_low_voltage_kw')
            else getvariable('max_household_kw')
        end as max_kw,
        -- Unmetered business supplies, such as a traffic light, can be very small.
        if(voltage = 'MT' or "use" != 'business', getvariable('min_metered_kw'), 0) as min_kw
    from spans
),

amounts as (
    select
        one_off_lines.pm_id,
        one_off_lines.component,
        one_off_lines.period_from,
        one_off_lines.amount_eur,
        one_off_lines.unit_price_eur,
        max(largest_item_eur(contracts."use")) as max_eur
    from one_off_lines
    inner join point_months on one_off_lines.pm_id = point_months.pm_id
    inner join contracts on point_months.pod = contracts.pod and one_off_lines.customer_id = contracts.customer_id
    group by all
)

select
    pm_id,
    'impossible_power' as reason,
    if(
        highest_kw > max_kw,
        concat(plain(highest_kw), ' kW, where at most ', max_kw, ' is expected for ', supply, ': is it in watts?'),
        concat(plain(power_kw), ' kW, where at least ', plain(min_kw), ' is expected for ', supply, ': is it in MW?')
    ) as subject,
    subject || ' Load the contract again in kW, or release if it is true' as detail,
    true as can_release
from powers
where highest_kw > max_kw or power_kw < min_kw
union all
select
    pm_id,
    'absurd_amount',
    concat(component, ' of ', period_from, ' is ', amount_eur, ' EUR, where at most ', max_eur, ' is expected')
        as subject,
    subject || '. Load it again in euro' || if(unit_price_eur is null, '', ', or release if it is true'),
    unit_price_eur is not null  -- else no line can hold it
from amounts
where abs(amount_eur) > max_eur
