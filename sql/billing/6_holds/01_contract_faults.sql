-- What is wrong with a point's contract.
with checked as (
    select
        spans.pm_id,
        spans.span_id,
        spans.first_day,
        spans.final_day,
        spans.start_date,
        spans.offer,
        spans.formulation,
        spans.overlaps_another,
        spans.tariff_class,
        offers.offer is not null as has_offer,
        offers.formulations,
        offers.known_terms,
        offers.needs_annual_kwh and spans.annual_kwh is null as lacks_annual_kwh,
        spans.terms,
        case
            when
                len(spans.options) > 0
                then list_filter(spans.options, lambda id: not list_contains(offers.known_options, id))
        end as unknown_options
    from spans
    left join offers on spans.offer = offers.offer
),

known_terms as (
    select
        pm_id,
        offer,
        terms,
        unnest(known_terms, recursive := true)
    from checked
),

own_terms as (
    select
        pm_id,
        offer,
        list_transform(known_terms, lambda term: term.name) as known_names,
        unnest(map_keys(terms)) as name
    from checked
    where has_offer
),

covered as (
    select
        span_id,
        sum(days_from_to(first_day, final_day)) as day_count
    from segments
    group by span_id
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
select
    pm_id,
    'unknown_term',
    offer || ' has no term ' || name
from own_terms
where not list_contains(known_names, name)
union all
select
    pm_id,
    if(terms[name] is null, 'missing_term', 'implausible_term'),
    if(
        terms[name] is null,
        offer || ' needs term_' || name,
        concat('term_', name, ' is ', plain(terms[name]), ', and must be from ', plain(lowest), ' to ', plain(highest))
    )
from known_terms
where coalesce(terms[name] not between lowest and highest, is_required)
union all
select
    pm_id,
    'missing_term',
    offer || ' needs annual_kwh'
from checked
where lacks_annual_kwh
union all
select
    checked.pm_id,
    'no_energy_price',
    'no phase of ' || checked.offer || ' holds on some days of the month'
from checked
left join covered on checked.span_id = covered.span_id
where checked.has_offer and covered.day_count is distinct from days_from_to(checked.first_day, checked.final_day)
union all
select
    segment_usage.pm_id,
    'no_energy_price',
    segment_usage.offer || ' has no price for a single register'
from segment_usage
anti join energy_card using (month, offer, phase, formulation)
where segment_usage.formulation = 'mono'
union all
select
    spans.pm_id,
    'missing_prices',
    concat('its index needs every hour from ', band_values.index_from, ' to ', last_day(band_values.index_to))
from band_values
inner join spans on band_values.span_id = spans.span_id
where band_values.market_cost is null and band_values.index_from < spans.month
