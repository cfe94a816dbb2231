-- Energy that the distributor states for a period (flat-rate, rebuilt, or history), shared evenly among its days.
-- needs: stretches
-- needs: lake_consumptions
-- columns: pod varchar, status varchar, quality varchar, source_id bigint, declared_peak_w bigint, day date
-- columns: f1_wh bigint, f2_wh bigint, f3_wh bigint, total_wh bigint, reactive_f1_varh bigint
-- columns: reactive_f2_varh bigint, injected_f3_varh bigint
with periods as (
    select
        *,
        sent_order(sent_at, sent_seq, source_id) as sent,
        days_from_to(first_day, day) as day_count
    from lake_consumptions
    semi join gap_months using (pod)
    where status != 'unvalidated'
),

days as (
    select
        periods.*,
        unnest(generate_series(1, periods.day_count)) as day_number
    from periods
    anti join withdrawals
        on
            periods.pod = withdrawals.pod
            and periods.day between withdrawals.first_day and withdrawals.final_day
            and periods.sent < withdrawals.sent
            and not withdrawals.is_rebuilt
            and withdrawals.target is null
),

shared_out as (
    select
        pod,
        status,
        quality,
        source_id,
        declared_peak_w,
        sent,
        is_correction,
        total_wh,
        day_count,
        day_number,
        first_day + day_number::integer - 1 as covered_day,
        f1_wh + f2_wh + f3_wh = total_wh as has_bands,
        if(has_bands, slice_of(f1_wh, day_number - 1, day_number, day_count), null) as day_f1_wh,
        if(has_bands, slice_of(f2_wh, day_number - 1, day_number, day_count), null) as day_f2_wh,
        if(has_bands, slice_of(f3_wh, day_number - 1, day_number, day_count), null) as day_f3_wh,
        slice_of(reactive_f1_varh, day_number - 1, day_number, day_count) as day_reactive_f1_varh,
        slice_of(reactive_f2_varh, day_number - 1, day_number, day_count) as day_reactive_f2_varh,
        slice_of(injected_f3_varh, day_number - 1, day_number, day_count) as day_injected_f3_varh
    from days
)

select
    pod,
    status,
    quality,
    source_id,
    declared_peak_w,
    covered_day as day,
    day_f1_wh as f1_wh,
    day_f2_wh as f2_wh,
    day_f3_wh as f3_wh,
    coalesce(day_f1_wh + day_f2_wh + day_f3_wh, slice_of(total_wh, day_number - 1, day_number, day_count)) as total_wh,
    day_reactive_f1_varh as reactive_f1_varh,
    day_reactive_f2_varh as reactive_f2_varh,
    day_injected_f3_varh as injected_f3_varh
from shared_out
qualify row_number() over (
    partition by pod, covered_day
    order by status = 'valid' desc, authority(is_correction, quality) desc, sent desc, day_count asc
) = 1
