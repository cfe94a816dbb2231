-- What the distributor's estimates since the last real reading give the stretches that are not issued yet.
-- Issued months stay as they are, so these take up the difference, and never go below zero.
-- needs: open_stretches
-- needs: reading_intervals semi join open_stretches using (pod) where not is_measured
-- columns: stretch_id integer, units bigint, f1_wh bigint, f2_wh bigint, f3_wh bigint, f0_wh bigint
with intervals as (
    select * from reading_intervals
    semi join open_stretches using (pod)
    where not is_measured
),

days as (
    select
        pod,
        to_position,
        unnest(generate_series(from_day + 1, to_day, interval 1 day))::date as day
    from intervals
),

pieces as (
    select
        days.pod,
        days.to_position,
        month_of(days.day) as month,
        contracts.customer_id,
        open_stretches.stretch_id,
        min(days.day) as first_day,
        sum(24 - coalesce(known_days.covered_units, 0))::bigint as open_units,
        sum(coalesce(known_days.total_wh, 0))::bigint as known_wh
    from days
    left join known_days on days.pod = known_days.pod and days.day = known_days.day and known_days.status = 'valid'
    left join contracts on days.pod = contracts.pod and days.day between contracts.start_date and contracts.end_date
    left join open_stretches
        on days.pod = open_stretches.pod and days.day between open_stretches.first_day and open_stretches.final_day
    group by days.pod, days.to_position, month_of(days.day), contracts.customer_id, open_stretches.stretch_id
),

settled as (
    select
        pieces.*,
        24 * dayofmonth(last_day(pieces.month)) as month_units,
        if(standing_estimates.pod is null, pieces.open_units, 0) as free_units,
        pieces.known_wh + coalesce(
            times_ratio(standing_estimates.f1_wh, pieces.open_units, month_units)
            + times_ratio(standing_estimates.f2_wh, pieces.open_units, month_units)
            + times_ratio(standing_estimates.f3_wh, pieces.open_units, month_units)
            + times_ratio(standing_estimates.f0_wh, pieces.open_units, month_units),
            0
        ) as settled_wh
    from pieces
    left join standing_estimates
        on
            pieces.pod = standing_estimates.pod
            and pieces.month = standing_estimates.month
            and pieces.customer_id = standing_estimates.customer_id
),

sums as (
    select
        pod,
        to_position,
        sum(free_units)::bigint as free_units,
        sum(settled_wh)::bigint as settled_wh
    from settled
    group by pod, to_position
),

-- What is still to bill at each estimate. One that is below what has been billed leaves a debt to the next.
outstanding as (
    select
        intervals.*,
        sums.free_units,
        sum(intervals.total_wh - sums.settled_wh) over run::bigint as outstanding_wh
    from intervals
    inner join sums on intervals.pod = sums.pod and intervals.to_position = sums.to_position
    window run as (partition by intervals.pod, intervals.meter, intervals.last_real_day order by intervals.to_position)
),

-- The estimate's own bands say how to split what is free.
free as (
    select
        pod,
        to_position,
        free_units,
        greatest(max(outstanding_wh) over (run rows between unbounded preceding and 1 preceding), 0) as given_wh,
        greatest(outstanding_wh - given_wh, 0) as free_wh,
        coalesce(slice_of(free_wh, 0, f1_wh, total_wh), 0) as free_f1_wh,
        coalesce(slice_of(free_wh, f1_wh, f1_wh + f2_wh, total_wh), 0) as free_f2_wh,
        if(f1_wh is null or total_wh = 0, free_wh, 0) as free_f0_wh
    from outstanding
    where free_units > 0
    window run as (partition by pod, meter, last_real_day order by to_position)
),

running as (
    select
        free.*,
        settled.stretch_id,
        settled.free_units as units,
        sum(settled.free_units) over (partition by settled.pod, settled.to_position order by settled.first_day)::bigint
            as through
    from settled
    inner join free on settled.pod = free.pod and settled.to_position = free.to_position
)

select
    stretch_id,
    sum(units)::bigint as units,
    sum(slice_of(free_f1_wh, through - units, through, free_units))::bigint as f1_wh,
    sum(slice_of(free_f2_wh, through - units, through, free_units))::bigint as f2_wh,
    sum(slice_of(free_wh - free_f1_wh - free_f2_wh - free_f0_wh, through - units, through, free_units))::bigint
        as f3_wh,
    sum(slice_of(free_f0_wh, through - units, through, free_units))::bigint as f0_wh
from running
where stretch_id is not null and units > 0
group by stretch_id
