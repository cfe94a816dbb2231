-- Under an offer with a cut-off day: the first month priced by band, after a single-register meter gave
-- way to a finer one during the supply.
-- needs: spans inner join offers using (offer) where meter_change_cutoff_day is not null
-- columns: span_id integer, replaced_on date, bands_from date
with subject as (
    select
        spans.span_id,
        spans.pod,
        spans.supply_start,
        spans.meter_replaced_on,
        offers.meter_change_cutoff_day
    from spans
    inner join offers on spans.offer = offers.offer
    where offers.meter_change_cutoff_day is not null
),

changes as (
    select
        pod,
        day,
        event,
        f1_wh is not null as has_bands
    from standing_registers
    semi join subject using (pod)
    where event in ('removal', 'fitting') and status = 'valid'
),

reported as (
    select
        fitted.pod,
        max(fitted.day) as day
    from changes as fitted
    inner join changes as removed on fitted.pod = removed.pod and fitted.day - removed.day between 0 and 1
    where fitted.event = 'fitting' and fitted.has_bands and removed.event = 'removal' and not removed.has_bands
    group by fitted.pod
)

select
    subject.span_id,
    coalesce(subject.meter_replaced_on, reported.day) as replaced_on,
    add_months(month_of(replaced_on), if(dayofmonth(replaced_on) <= subject.meter_change_cutoff_day, 1, 2))
        as bands_from
from subject
left join reported on subject.pod = reported.pod
where replaced_on >= subject.supply_start
