-- The section of each description that our own lines use for one section only.
select
    description,
    any_value(if(section in ('sales', 'network', 'system', 'excise'), section, 'other')) as section
from run_lines
group by description
having count(distinct run_lines.section) = 1
