-- What is billed all the same, but deserves a look. A warning is about a point-month, or about a point.
with found as (
    from offer_warnings
    union all by name
    from meter_warnings
    union all by name
    from profile_warnings
    union all by name
    from deposit_warnings
    union all by name
    from rate_warnings
    union all by name
    from supply_warnings
    union all by name
    select
        pod,
        'renewal_notice_due' as code,
        concat('the terms renew on ', renews_on, ': give notice by ', notice_by) as detail
    from renewal_notices
    union all by name
    select
        pod,
        'unbilled_item' as code,
        detail
    from unbilled_items
)

select distinct
    coalesce(point_months.pod, found.pod) as pod,
    coalesce(point_months.month, getvariable('billing_month')) as supply_month,
    found.code,
    found.detail
from found
left join point_months on found.pm_id = point_months.pm_id
