-- The version that counts of each contested day. The highest authority wins, then the latest. A correction
-- replaces its day whole; other partial days (overlapping downloads) complete one another hour by hour.
-- needs: curve_months
with contested_months as (
    select * from wanted_curves semi join contested_points using (pod)
),

versions as (
    select
        lake_curves.*,
        sent_order(lake_curves.sent_at, lake_curves.sent_seq, lake_curves.source_id) as sent,
        if(lake_curves.status = 'valid', authority(lake_curves.is_correction, lake_curves.quality), 0) as rank
    from lake_curves
    semi join
        contested_months
        on lake_curves.pod = contested_months.pod and month_of(lake_curves.day) = contested_months.month
    where lake_curves.status != 'unvalidated'
),

standing as (
    select versions.*
    from versions
    anti join withdrawals
        on
            versions.pod = withdrawals.pod
            and versions.day between withdrawals.first_day and withdrawals.final_day
            and versions.sent < withdrawals.sent
            and coalesce(withdrawals.target = 'curves', versions.flow is not null or withdrawals.is_rebuilt)
),

best as (
    select
        * exclude (sent),
        row_number() over (partition by pod, day order by rank desc, sent desc) as place
    from standing
    qualify rank = max(rank) over (partition by pod, day) and (place = 1 or not is_correction)
),

merged as (
    select
        pod,
        day,
        arg_min(columns('^(h[0-9]+|reactive_varh|injected_varh|declared_peak_w|quality|status|source_id)$'), place),
        arg_min_null(quarters_wh, place) as quarters_wh,
        arg_min(peak_w, place) as peak_w
    from best
    group by pod, day
),

listed as (
    select
        *,
        [
            h1, h2, h3, h4, h5, h6, h7, h8, h9, h10, h11, h12, h13,
            h14, h15, h16, h17, h18, h19, h20, h21, h22, h23, h24, h25
        ] as hourly_wh
    from merged
)

select
    * exclude (hourly_wh),
    list_count(hourly_wh)::tinyint as hour_count,
    list_sum(hourly_wh)::bigint as total_wh
from listed
