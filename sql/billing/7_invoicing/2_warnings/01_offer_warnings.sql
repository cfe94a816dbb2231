-- Contracts that do not fit their offer's terms.
with terms as (
    select
        spans.pm_id,
        spans.offer,
        spans.activated_on,
        spans."use",
        spans.voltage,
        spans.annual_kwh,
        spans.power_kw,
        spans.final_day,
        offers.sold_from,
        offers.sold_to,
        offers.uses,
        offers.voltages,
        offers.max_annual_kwh,
        offers.min_annual_kwh,
        offers.min_kw,
        offers.max_kw,
        renewal_day(spans.activated_on, spans.start_date, offers.renewal_months) as renews_on
    from spans
    inner join offers on spans.offer = offers.offer
)

select
    pm_id,
    'outside_sale_window' as code,
    concat(offer, ' was sold from ', sold_from, ' to ', sold_to, '; this supply began on ', activated_on) as detail
from terms
where activated_on < sold_from or activated_on > sold_to
union all
select
    pm_id,
    'not_eligible',
    concat(offer, ' is not for ', "use", ' use in ', voltage)
from terms
where not (list_contains(uses, "use") and list_contains(voltages, voltage))
union all
select
    pm_id,
    'not_eligible',
    concat(offer, ' is for up to ', max_annual_kwh, ' kWh a year, not ', plain(annual_kwh))
from terms
where annual_kwh > max_annual_kwh
union all
select
    pm_id,
    'not_eligible',
    offer || ' is not for '
    || if(annual_kwh < min_annual_kwh, plain(annual_kwh) || ' kWh a year', plain(power_kw) || ' kW')
from terms
where annual_kwh < min_annual_kwh or power_kw < min_kw or power_kw > max_kw
union all
select
    pm_id,
    'terms_expired',
    concat('the terms ended on ', renews_on - 1, ' and are billed until a new contract row arrives')
from terms
where renews_on <= final_day
union all
select
    pm_id,
    'future_supply',
    concat('supply to ', final_day, ' is billed on ', getvariable('invoice_date'))
from terms
where final_day > getvariable('invoice_date')
