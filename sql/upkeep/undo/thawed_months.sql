-- The months whose issued estimates no longer bind: those of an invoice being reissued, and those that meter data
-- withdrawn since they were priced lay in or opened. A withdrawn release has no last day, and thaws nothing.
select
    pod,
    supply_month
from reissued_lines
where item_key = 'supply'
union
select
    lake_reopenings.pod,
    run_months.month
from lake_reopenings
inner join new_sources on lake_reopenings.source_id = new_sources.source_id
inner join run_months
    on
        run_months.month between month_of(lake_reopenings.first_day) and lake_reopenings.final_day + 1
        and new_sources.commit_seq > run_months.baseline_seq
where lake_reopenings.kind in ('readings', 'curves') and lake_reopenings.final_day < far_future()
