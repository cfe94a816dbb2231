-- A first month here whose start will never be settled against what another system billed.
-- needs: judged_points
-- needs: ordered_readings where quality = 'estimated' or event = 'fitting'
-- columns: pm_id integer, code varchar, detail varchar
with first_spans as (
    select
        spans.pm_id,
        spans.pod,
        spans.first_day - 1 as billed_until,
        opening_balances.total_wh is not null as has_registers
    from spans
    left join opening_balances on spans.pod = opening_balances.pod
    where
        spans.first_day = coalesce(opening_balances.first_day, getvariable('first_month'))
        and spans.first_day > spans.supply_start
)

select
    first_spans.pm_id,
    'opening_estimate' as code,
    concat(
        'the reading of ', first_spans.billed_until, ', ', plain(to_kwh(judged_readings.total_wh)),
        ', is an estimate: if another system billed up to it, its error is not settled'
    ) as detail
from first_spans
inner join judged_readings on first_spans.pod = judged_readings.pod and first_spans.billed_until = judged_readings.day
where not first_spans.has_registers and judged_readings.quality = 'estimated'
union all
select distinct
    first_spans.pm_id,
    'opening_unsettled',
    concat('the meter of ', first_spans.billed_until, ' has been replaced, and has no real reading from that day on')
from first_spans
inner join judged_readings on first_spans.pod = judged_readings.pod and first_spans.billed_until < judged_readings.day
anti join opening_readings on first_spans.pod = opening_readings.pod and opening_readings.is_real
where first_spans.has_registers and judged_readings.event = 'fitting'
