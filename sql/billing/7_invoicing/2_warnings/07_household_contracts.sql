-- The current contract rows of the customers who have the TV licence or a bonus here, from every shard.
-- needs: spans where tv_licence or social_bonus > 0
-- columns: pod varchar, customer_id varchar, start_date date, end_date date, "use" varchar, tv_licence boolean
-- columns: social_bonus smallint, social_bonus_from date, social_bonus_to date
with their_points as (
    select pod from home_contracts
    where customer_id in (
        select spans.customer_id from spans
        where spans.tv_licence or spans.social_bonus > 0
    )
)

select
    pod,
    customer_id,
    start_date,
    coalesce(end_date, far_future()) as end_date,
    "use",
    tv_licence,
    social_bonus,
    social_bonus_from,
    social_bonus_to
from home_contracts
semi join their_points using (pod)
qualify row_number() over (partition by pod, start_date order by source_id desc) = 1 and cancelled is not true
