-- Format 1 did not record the distributor's estimates that it billed. Its usage shows them, as a whole month's
-- energy: the part that real data left open, or the month's mean if more real data may have come since.
-- needs: open_stretches
-- needs: issued_usage where has_curve is null and estimated
-- columns: pod varchar, month date, customer_id varchar, run_order integer, basis varchar, f1_wh bigint
-- columns: f2_wh bigint, f3_wh bigint, f0_wh bigint
with issued as (
    select
        pod,
        supply_month as month,
        customer_id,
        run_order,
        coalesce(max(estimate_basis), 'distributor') as basis,
        not bool_or(is_single_register) as has_bands,
        sum(days_from_to(period_from, period_to))::bigint as day_count,
        sum(f1_wh)::bigint as f1_wh,
        sum(f2_wh)::bigint as f2_wh,
        sum(f3_wh)::bigint as f3_wh
    from issued_usage
    semi join open_stretches using (pod)
    where has_curve is null
    group by pod, supply_month, customer_id, run_order
    having bool_or(estimated)
    qualify run_order = max(run_order) over (partition by pod, supply_month, customer_id)
),

newly_read as (
    select
        pod,
        month_of(day) as month
    from judged_readings
    semi join new_sources using (source_id)
    where is_real
),

measured as (
    select
        open_stretches.pod,
        open_stretches.month,
        open_stretches.customer_id,
        sum(days_from_to(open_stretches.first_day, open_stretches.final_day)) as day_count,
        sum(open_stretches.open_units)::bigint as open_units,
        sum(measured_fills.f1_wh + measured_fills.f2_wh + measured_fills.f3_wh + measured_fills.f0_wh) as total_wh,
        sum(measured_fills.f1_wh)::bigint as f1_wh,
        sum(measured_fills.f2_wh)::bigint as f2_wh,
        sum(measured_fills.f3_wh)::bigint as f3_wh,
        sum(measured_fills.f0_wh)::bigint as f0_wh
    from open_stretches
    inner join measured_fills on open_stretches.stretch_id = measured_fills.stretch_id
    anti join newly_read on open_stretches.pod = newly_read.pod and open_stretches.month = newly_read.month
    where not open_stretches.has_curve
    group by open_stretches.pod, open_stretches.month, open_stretches.customer_id
),

left_open as (
    select
        issued.* replace (
            issued.has_bands and coalesce(measured.f0_wh, 0) = 0 as has_bands,
            issued.f1_wh - coalesce(measured.f1_wh, 0) as f1_wh,
            issued.f2_wh - coalesce(measured.f2_wh, 0) as f2_wh,
            issued.f3_wh - coalesce(measured.f3_wh + measured.f0_wh, 0) as f3_wh
        ),
        coalesce(measured.open_units, 24 * issued.day_count) as open_units,
        24 * dayofmonth(last_day(issued.month)) as month_units
    from issued
    left join measured
        on
            issued.pod = measured.pod
            and issued.month = measured.month
            and issued.customer_id = measured.customer_id
            and issued.day_count = measured.day_count
    -- An estimate that was wholly our own has its record.
    where
        issued.basis = 'distributor' or exists (
            select 1 from reading_intervals
            where
                reading_intervals.pod = issued.pod
                and not reading_intervals.is_measured
                and month_of(reading_intervals.to_day) = issued.month
        )
)

select
    pod,
    month,
    customer_id,
    run_order,
    basis,
    if(has_bands, times_ratio(greatest(f1_wh, 0), month_units, open_units), 0) as f1_wh,
    if(has_bands, times_ratio(greatest(f2_wh, 0), month_units, open_units), 0) as f2_wh,
    if(has_bands, times_ratio(greatest(f3_wh, 0), month_units, open_units), 0) as f3_wh,
    if(has_bands, 0, times_ratio(greatest(f1_wh + f2_wh + f3_wh, 0), month_units, open_units)) as f0_wh
from left_open
