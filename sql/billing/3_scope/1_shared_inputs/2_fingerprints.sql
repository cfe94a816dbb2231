-- A checksum of each input that many points share, by month. One that differs from the last issued
-- run's sends those points back to pricing. An empty key means every point.
with facts as (
    from market_facts
    union all
    from offer_facts
    union all
    select
        month,
        'contract',
        '',
        'deposit_with_direct_debit'
    from run_months
    where getvariable('deposit_with_direct_debit')
)

select
    month,
    cause,
    key,
    md5(string_agg(fact, ';' order by fact)) as fingerprint
from facts
group by month, cause, key
