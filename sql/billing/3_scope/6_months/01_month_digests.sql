-- For each month, a digest of all that real readings say of it. Its state stores this, to show when that changes.
-- needs: judged_points
with facts as (
    select
        pod,
        from_day,
        to_day,
        concat_ws(
            ' ', from_day, to_day, total_wh, f1_wh, f2_wh, reactive_f1_varh, reactive_f2_varh, injected_f3_varh,
            declared_peak_w
        ) as fact
    from reading_intervals
    where is_measured
    union all
    select
        pod,
        read_on,
        next_read_on,
        concat_ws(' ', first_day, final_day)
    from vacancies
    union all
    select
        pod,
        day,
        day + 1,
        concat_ws(' ', next_day, advance_wh, advance_f1_wh, advance_f2_wh)
    from opening_readings
    where is_real
),

by_month as (
    select
        pod,
        unnest(months_from_to(from_day + 1, to_day)) as month,
        md5_number_lower(fact) as digest
    from facts
    where to_day >= (select min(run_months.month) from run_months)
)

select
    pod,
    month,
    bit_xor(digest) as readings_digest
from by_month
group by pod, month
