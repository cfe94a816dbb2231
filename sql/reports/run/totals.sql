-- Net EUR by offer and by section: this run, the month's earlier runs, and the month before.
with summed as (
    select
        offer,
        section,
        'run' as origin,
        sum(amount_eur) as amount_eur
    from run_lines
    group by offer, section
    union all
    select
        offer,
        section,
        if(billing_month = getvariable('billing_month'), 'earlier', 'previous') as origin,
        sum(amount_eur) as amount_eur
    from past_lines
    where not getvariable('is_restricted') or pod in (select chosen_points.pod from chosen_points)
    group by offer, section, billing_month
)

select
    case when grouping(offer) = 0 then 'offer' when grouping(section) = 0 then 'section' else 'all' end as axis,
    coalesce(offer, section, 'no offer') as label,
    coalesce(sum(amount_eur) filter (where origin = 'run'), 0) as run_eur,
    sum(amount_eur) filter (where origin = 'earlier') as earlier_eur,
    sum(amount_eur) filter (where origin = 'previous') as previous_eur,
    run_eur + coalesce(earlier_eur, 0) - previous_eur as change_eur
from summed
group by grouping sets ((offer), (section), ())
order by run_eur desc, label asc
