-- materialized: view
-- What a month's bills take from each offer, as text to be fingerprinted.
select
    run_months.month,
    'offer' as cause,
    terms.offer as key,
    terms.fact
from run_months
cross join (
    select
        offer,
        offers::varchar as fact
    from offers
    union all
    select
        offer,
        offer_phases::varchar
    from offer_phases
    union all
    select
        offer,
        offer_prices::varchar
    from offer_prices
    union all
    select
        offer,
        offer_charges::varchar
    from offer_charges
    union all
    select
        offer,
        items::varchar
    from items
) as terms
