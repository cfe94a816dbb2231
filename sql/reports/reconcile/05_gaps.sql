-- The points that differ, with each figure that does. `gap_eur` is the difference before VAT, as far as it is known.
with paired as (
    select
        pod,
        theirs,
        ours,
        theirs.pod is not null as is_theirs,
        ours.pod is not null as is_ours,
        [
            { 'name': 'total_eur', 'theirs': theirs.total_eur, 'ours': ours.total_eur },
            { 'name': 'net_eur', 'theirs': theirs.net_eur, 'ours': ours.net_eur },
            { 'name': 'vat_eur', 'theirs': theirs.vat_eur, 'ours': ours.vat_eur },
            { 'name': 'sales_eur', 'theirs': theirs.sales_eur, 'ours': ours.sales_eur },
            { 'name': 'network_eur', 'theirs': theirs.network_eur, 'ours': ours.network_eur },
            { 'name': 'system_eur', 'theirs': theirs.system_eur, 'ours': ours.system_eur },
            {
                'name': 'network_and_system_eur',
                'theirs': theirs.network_and_system_eur,
                'ours': ours.network_and_system_eur
            },
            { 'name': 'excise_eur', 'theirs': theirs.excise_eur, 'ours': ours.excise_eur }
        ] as figures
    from theirs
    full outer join ours using (pod)
),

compared as (
    select
        *,
        list_filter(figures, lambda figure: case
            when is_theirs and is_ours then differs(figure.theirs, figure.ours)
            else coalesce(figure.theirs, figure.ours) != 0
        end) as differing,
        list_filter(differing, lambda figure: figure.name not in ('total_eur', 'net_eur', 'vat_eur')) as sections,
        if(is_theirs and is_ours, kwh_differ(theirs.kwh, ours.kwh), coalesce(theirs.kwh, ours.kwh, 0) != 0)
            as has_other_kwh
    from paired
)

select
    * exclude (figures),
    coalesce(
        theirs.net_eur - ours.net_eur,
        net_part(theirs.total_eur - ours.total_eur, ours.vat_rate),
        list_sum(list_transform(sections, lambda figure: figure.theirs - figure.ours)),
        0
    ) as gap_eur,
    nullif(array_to_string(list_transform(sections, lambda figure: replace(figure.name[:-5], '_', ' ')), ', '), '')
        as section_names
from compared
where len(differing) > 0 or has_other_kwh
