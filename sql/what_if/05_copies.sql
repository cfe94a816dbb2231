-- A made-up point for each offer that is compared.
select
    offer,
    (row_number() over (order by offer))::varchar as pod,
    bool_or(index_kind = 'quarter_hourly') as needs_quarters
from offer_phases
group by offer
