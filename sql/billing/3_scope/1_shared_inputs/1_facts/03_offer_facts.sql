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
    -- As format 1 shipped them, so that an upgrade changes no fingerprint.
    select
        offer,
        struct_update(items, credit := credit and item != 'credit')::varchar
    from items
    where item not in ('compensation', 'interest', 'cmor') or amount_eur is not null
) as terms
