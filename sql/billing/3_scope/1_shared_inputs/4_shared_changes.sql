-- The shared inputs that changed since each month was last priced by an issued run.
with earlier as (
    select issued_fingerprints.*
    from issued_fingerprints
    inner join run_months
        on issued_fingerprints.month = run_months.month and issued_fingerprints.run_order = run_months.baseline_order
    where issued_fingerprints.cause != 'tariffs'  -- format 1 had these, where rate_changes now compares the values
),

differing as (
    select
        month,
        cause,
        key
    from fingerprints
    full outer join earlier using (month, cause, key)
    where fingerprints.fingerprint is distinct from earlier.fingerprint
    union all
    select
        month,
        'tariffs',
        ''
    from rate_changes
)

select
    differing.month,
    differing.cause,
    differing.key
from differing
inner join run_months on differing.month = run_months.month
where
    run_months.baseline_order is not null
    -- Format 1 recorded the offers that no contract names too.
    and (differing.cause != 'offer' or list_contains(getvariable('wanted_offers')::varchar[], differing.key))
