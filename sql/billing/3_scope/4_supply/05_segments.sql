-- A span, cut where the offer's energy price changes phase. A phase starts on the anniversary day.
with phases as (
    select
        spans.span_id,
        spans.pm_id,
        spans.pod,
        spans.month,
        spans.offer,
        spans.supply_start,
        spans.area,
        offer_phases.from_month,
        offer_phases.index_kind,
        offer_phases.formulation as phase_formulation,
        case
            when offer_phases.from_month = 1 then spans.first_day
            else greatest(spans.first_day, add_months(spans.activated_on, offer_phases.from_month - 1))
        end as first_day,
        least(spans.final_day, add_months(spans.activated_on, offer_phases.next_from_month - 1) - 1) as final_day
    from spans
    inner join offer_phases on spans.offer = offer_phases.offer
)

select
    row_number() over ()::integer as segment_id,
    *
from phases
where first_day <= final_day
