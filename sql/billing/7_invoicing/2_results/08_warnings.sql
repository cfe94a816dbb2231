-- What is billed all the same, but deserves a look.
with terms as (
    select
        spans.pm_id,
        spans.offer,
        spans.activated_on,
        spans."use",
        spans.voltage,
        spans.annual_kwh,
        spans.final_day,
        offers.sold_from,
        offers.sold_to,
        offers.uses,
        offers.voltages,
        offers.max_annual_kwh,
        renewal_day(spans.activated_on, spans.start_date, offers.renewal_months) as renews_on
    from spans
    inner join offers on spans.offer = offers.offer
),

found as (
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
    union all
    select
        spans.pm_id,
        'interval_above_power',
        concat(
            'an interval drew ',
            plain(to_kwh(span_usage.interval_peak_w)),
            ' kW of ',
            plain(spans.available_kw),
            ' available'
        )
    from spans
    inner join span_usage on spans.span_id = span_usage.span_id
    where span_usage.interval_peak_w > spans.available_kw * 1000
    union all
    select
        pm_id,
        'missing_peak',
        'no peak was measured, so the contract power is billed as an estimate'
    from span_measures
    where power_estimated
    union all
    select
        spans.pm_id,
        'missing_reactive',
        'reactive energy is not known for every day'
    from span_reactive
    inner join spans on span_reactive.span_id = spans.span_id
    where not span_reactive.is_complete
    union all
    select
        pm_id,
        'missing_pra',
        concat('the PRA of ', area, ' is incomplete, so the flat profile is used')
    from segment_usage
    where lacks_pra
    union all
    select
        spans.pm_id,
        'missing_deposit',
        concat(spans.offer, ' asks for a deposit without an amount: set deposit_eur')
    from deposits
    inner join
        spans
        on
            deposits.pod = spans.pod
            and deposits.charged_on <= spans.final_day
            and deposits.returned_on >= spans.first_day
    where deposits.amount_eur is null
    union all
    select
        spans.pm_id,
        if(charge_card.second_hand, 'second_hand_rate', 'estimated_capacity'),
        if(
            charge_card.second_hand,
            'rates come from a second-hand source: confirm them',
            'the peak hours or an hourly capacity rate are missing'
        )
    from span_charges
    inner join charge_card on span_charges.card_id = charge_card.card_id
    inner join spans on span_charges.span_id = spans.span_id
    where charge_card.second_hand or charge_card.estimated
    union all
    select
        pm_id,
        'released',
        concat(reason, ' (', detail, ') was accepted by ', release)
    from faults
    where release is not null
),

first_days as (
    select
        pod,
        min(start_date) as first_day,
        max(source_id) as source_id
    from contracts
    group by pod
)

select distinct
    point_months.pod,
    point_months.month as supply_month,
    found.code,
    found.detail
from found
inner join point_months on found.pm_id = point_months.pm_id
union all
select
    pod,
    getvariable('billing_month'),
    'renewal_notice_due',
    concat('the terms renew on ', renews_on, ': give notice by ', notice_by)
from renewal_notices
union all
select
    pod,
    getvariable('billing_month'),
    'unbilled_item',
    detail
from unbilled_items
union all
select
    first_days.pod,
    getvariable('billing_month'),
    'earlier_supply',
    concat(
        'supply began on ',
        first_days.first_day,
        '; months before ',
        strftime(getvariable('first_month'), '%Y-%m'),
        ' are left alone'
    )
from first_days
anti join point_months on first_days.pod = point_months.pod and point_months.month = month_of(first_days.first_day)
where
    first_days.first_day < getvariable('first_month')
    and (
        (select count(run_months.baseline_order) from run_months) = 0
        or first_days.source_id in (select new_sources.source_id from new_sources)
    )
