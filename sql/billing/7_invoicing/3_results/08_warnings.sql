-- What is billed all the same, but deserves a look. A warning is about a point-month, or about a point.
-- It is new unless an issued run said the same of that month or the three before. The money at stake is what
-- the warning states, else what this run charges for the month.
with found as (
    select null::bigint as stake_cents
    where false
    union all by name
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
    from opening_warnings
    union all by name
    from tax_warnings
    union all by name
    from usage_warnings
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
),

stated as (
    select
        coalesce(point_months.pod, found.pod) as pod,
        coalesce(point_months.month, getvariable('billing_month')) as supply_month,
        found.code,
        found.detail,
        max(abs(found.stake_cents)) as stake_cents
    from found
    left join point_months on found.pm_id = point_months.pm_id
    group by all
),

standing as (
    select stated.*
    from stated
    semi join issued_warnings
        on
            stated.pod = issued_warnings.pod
            and stated.code = issued_warnings.code
            and stated.detail = issued_warnings.detail
            and issued_warnings.supply_month between add_months(stated.supply_month, -3) and stated.supply_month
),

charged as (
    select
        pod,
        supply_month,
        abs(sum(amount_eur)) as net_eur
    from written_lines
    where kind = 'charge'
    group by pod, supply_month
)

select
    stated.pod,
    stated.supply_month,
    stated.code,
    stated.detail,
    standing.pod is null as is_new,
    coalesce(to_eur(stated.stake_cents), charged.net_eur, 0) as stake_eur
from stated
left join standing using (pod, supply_month, code, detail)
left join charged on stated.pod = charged.pod and stated.supply_month = charged.supply_month
