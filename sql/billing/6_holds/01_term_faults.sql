-- The terms that a contract sets and its offer lacks, needs, or cannot take.
-- needs: spans inner join offers using (offer) where terms is not null or len(known_terms) > 0 or needs_annual_kwh
-- columns: pm_id integer, reason varchar, detail varchar
with checked as (
    select
        spans.pm_id,
        spans.offer,
        spans.terms,
        offers.known_terms,
        offers.needs_annual_kwh and spans.annual_kwh is null as lacks_annual_kwh
    from spans
    inner join offers on spans.offer = offers.offer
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
)

select
    pm_id,
    'unknown_term' as reason,
    offer || ' has no term ' || name as detail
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
