-- A span, cut where the offer's energy price changes phase. A phase starts on the anniversary day, and holds
-- until one that is listed later starts.
with started as (
    select
        spans.span_id,
        spans.pm_id,
        spans.pod,
        spans.month,
        spans.offer,
        spans.supply_start,
        spans.area,
        offer_phases.phase,
        offer_phases.from_month,
        offer_phases.index_kind,
        offer_phases.formulation as phase_formulation,
        case
            when offer_phases.from_month = 1 then spans.first_day
            else greatest(spans.first_day, add_months(spans.activated_on, offer_phases.from_month - 1))
        end as first_day,
        spans.final_day
    from spans
    inner join offer_phases on spans.offer = offer_phases.offer
    where limits_hold(
        offer_phases.limits, spans.first_day, spans.activated_on, spans.options, spans.payment, spans.paperless,
        spans."use", spans.power_kw, spans.annual_kwh
    )
),

phases as (
    select * replace (least(final_day, min(first_day) over later_phases - 1) as final_day)
    from started
    where first_day <= final_day
    window later_phases as (partition by span_id order by phase rows between 1 following and unbounded following)
)

select
    row_number() over ()::integer as segment_id,
    *
from phases
where first_day <= final_day
