-- A whole month's energy for each stretch that needs an estimate. An estimate that was issued stays
-- as it was until real data replaces it; a new one is the point's recent daily mean, or the declared figure.
with needed as (
    select
        stretches.stretch_id,
        stretches.pm_id,
        stretches.pod,
        stretches.month,
        spans.customer_id,
        spans.annual_kwh,
        spans.month_days,
        offers.estimate_from
    from stretches
    inner join measured_fills on stretches.stretch_id = measured_fills.stretch_id
    inner join spans on stretches.last_span_id = spans.span_id
    inner join offers on spans.offer = offers.offer
    where measured_fills.open_units > 0
),

sent_history as (
    select
        pod,
        max(day) as day,
        max(day) - min(day) as day_count,
        max(active_multiplier) as multiplier,
        (max(total_wh) - min(total_wh)) as advance
    from standing_registers
    semi join needed using (pod)
    where status = 'history' and total_wh > 0
    group by pod
),

-- The finest kind of history that the point has speaks alone.
observed as (
    select
        needed.stretch_id,
        if(known_days.is_curve, 1, 3) as coarseness,
        1 as day_count,
        known_days.f1_wh,
        known_days.f2_wh,
        known_days.f3_wh,
        known_days.total_wh
    from needed
    inner join known_days on needed.pod = known_days.pod
    where
        known_days.day between add_months(needed.month, if(known_days.is_curve, -3, -12)) and last_day(needed.month)
        and known_days.covered_units = 24 and known_days.quality != 'estimated'
    union all
    select
        needed.stretch_id,
        2,
        reading_intervals.to_day - reading_intervals.from_day,
        reading_intervals.f1_wh,
        reading_intervals.f2_wh,
        reading_intervals.f3_wh,
        reading_intervals.total_wh
    from needed
    inner join reading_intervals on needed.pm_id = reading_intervals.pm_id
    union all
    select
        needed.stretch_id,
        4,
        sent_history.day_count,
        null,
        null,
        null,
        multiply_register(sent_history.advance, scaled(coalesce(sent_history.multiplier, 1), 1000))
    from needed
    inner join sent_history on needed.pod = sent_history.pod
    where sent_history.day_count > 0
),

histories as (
    select
        stretch_id,
        sum(day_count)::bigint as day_count,
        count(f1_wh) = count(*) as has_bands,
        sum(f1_wh)::bigint as f1_wh,
        sum(f2_wh)::bigint as f2_wh,
        sum(f3_wh)::bigint as f3_wh,
        sum(total_wh)::bigint as total_wh
    from observed
    group by stretch_id, coarseness
    qualify coarseness = min(coarseness) over (partition by stretch_id)
),

options as (
    select
        needed.stretch_id,
        0 as preference,
        -issued_estimates.run_order as age,
        issued_estimates.basis,
        issued_estimates.f1_wh,
        issued_estimates.f2_wh,
        issued_estimates.f3_wh,
        issued_estimates.f0_wh
    from needed
    inner join issued_estimates
        on
            needed.pod = issued_estimates.pod
            and needed.month = issued_estimates.supply_month
            and needed.customer_id = issued_estimates.customer_id
    union all
    select
        needed.stretch_id,
        2,
        0,
        'history',
        if(histories.has_bands, times_ratio(histories.f1_wh, needed.month_days, histories.day_count), 0),
        if(histories.has_bands, times_ratio(histories.f2_wh, needed.month_days, histories.day_count), 0),
        if(histories.has_bands, times_ratio(histories.f3_wh, needed.month_days, histories.day_count), 0),
        if(histories.has_bands, 0, times_ratio(histories.total_wh, needed.month_days, histories.day_count))
    from needed
    inner join histories on needed.stretch_id = histories.stretch_id
    union all
    select
        stretch_id,
        if(estimate_from = 'declared', 1, 3),
        0,
        'declared',
        0,
        0,
        0,
        divide(scaled(annual_kwh, 1000), 12)::bigint
    from needed
    where annual_kwh is not null
)

select
    needed.stretch_id,
    needed.pm_id,
    needed.customer_id,
    needed.month_days,
    options.basis,
    options.f1_wh,
    options.f2_wh,
    options.f3_wh,
    options.f0_wh
from needed
left join options on needed.stretch_id = options.stretch_id
qualify row_number() over (partition by needed.stretch_id order by options.preference, options.age) = 1
