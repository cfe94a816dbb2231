-- What is wrong with a point's contract.
with checked as (
    select
        spans.pm_id,
        spans.start_date,
        spans.offer,
        spans.formulation,
        spans.overlaps_another,
        spans.tariff_class,
        offers.offer is not null as has_offer,
        offers.formulations,
        case
            when
                len(spans.options) > 0
                then list_filter(spans.options, lambda id: not list_contains(offers.known_options, id))
        end as unknown_options
    from spans
    left join offers on spans.offer = offers.offer
)

select
    pm_id,
    'unknown_offer' as reason,
    'no offer file is called ' || offer as detail
from checked
where not has_offer
union all
select
    pm_id,
    'unknown_option',
    offer || ' has no option ' || array_to_string(unknown_options, ', ')
from checked
where has_offer and len(unknown_options) > 0
union all
select
    checked.pm_id,
    'unknown_formulation',
    checked.offer || ' offers ' || array_to_string(checked.formulations, ', ') || ', not ' || segment_usage.formulation
from checked
inner join
    segment_usage
    on
        checked.pm_id = segment_usage.pm_id
        and checked.offer = segment_usage.offer
        and checked.formulation = segment_usage.formulation
where
    segment_usage.phase_formulation is null
    and checked.formulation != 'mono'
    and not list_contains(checked.formulations, checked.formulation)
union all
select
    pm_id,
    'overlapping_contracts',
    'the row from ' || start_date || ' overlaps another'
from checked
where overlaps_another
union all
select
    pm_id,
    'no_tariff_class',
    'households have no tariff in medium voltage'
from checked
where tariff_class is null
union all
from term_faults
union all
from price_faults
