-- The month's highest draw of each supply that pays for its peak: from the curves, or as declared with a reading.
-- needs: spans where power_basis = 'peak'
-- columns: pm_id integer, supply_start date, peak_w bigint
with on_peak as (
    select distinct
        pm_id,
        supply_start
    from spans
    where power_basis = 'peak'
),

peak_spans as (
    select * from spans semi join on_peak using (pm_id, supply_start)
),

peaks as (
    select
        peak_spans.pm_id,
        peak_spans.supply_start,
        standing_registers.declared_peak_w as peak_w
    from peak_spans
    inner join standing_registers on peak_spans.pod = standing_registers.pod
    where
        standing_registers.day between peak_spans.first_day and peak_spans.final_day
        and standing_registers.status = 'valid'
    qualify
        row_number() over (
            partition by standing_registers.pod, standing_registers.day, standing_registers.event
            order by
                authority(standing_registers.is_correction, standing_registers.quality) desc,
                standing_registers.sent desc
        ) = 1
    union all
    select
        peak_spans.pm_id,
        peak_spans.supply_start,
        span_usage.peak_w
    from peak_spans
    inner join span_usage on peak_spans.span_id = span_usage.span_id
)

select
    pm_id,
    supply_start,
    max(peak_w) as peak_w
from peaks
group by pm_id, supply_start
