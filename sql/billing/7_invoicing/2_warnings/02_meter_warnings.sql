-- Meter data that is billed all the same, but deserves a look.
select
    spans.pm_id,
    'interval_above_power' as code,
    concat(
        'an interval drew ',
        plain(to_kwh(span_usage.interval_peak_w)),
        ' kW of ',
        plain(spans.available_kw),
        ' available'
    ) as detail
from spans
inner join span_usage on spans.span_id = span_usage.span_id
where span_usage.interval_peak_w > as_watts(spans.available_kw)
union all
select
    spans.pm_id,
    'peak_not_billed',
    concat('the contract power of ', plain(spans.power_kw), ' kW is billed, though the month''s peak is known')
from spans
inner join span_usage on spans.span_id = span_usage.span_id
where
    spans.power_basis = 'contract'
    and spans.power_kw > getvariable('peak_billing_above_kw')
    and span_usage.peak_w is not null
union all
from opening_remarks
union all
from reading_remarks
union all
from estimate_remarks
union all
from distributor_remarks
union all
select
    pm_id,
    'curve_unlike_registers',
    figures
from curve_gaps
where not is_wide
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
union all by name
-- Somebody has looked at it, so nothing is at stake.
select
    pm_id,
    0 as stake_cents,
    'released' as code,
    concat(
        reason, ' (', regexp_replace(detail, ', with \d+ more after it|\.? (Load|Release|Correct) .*', '', 'g'),
        ') was accepted by ', release
    ) as detail
from faults
where release is not null
