-- Each invoice's offer, and the last day of the prices in force: the eve of its next phase or of its renewal.
with dated as (
    select
        ordinal,
        offer,
        activated_on,
        greatest(date_sub('month', activated_on, coalesce(period_to, date)), 0) as months_elapsed
    from batch_invoices
)

select
    dated.ordinal,
    1 as place,
    coalesce(offers.name, dated.offer) as name,
    offers.code,
    offer_phases.index_kind,
    add_months(dated.activated_on, least(
        offer_phases.next_from_month - 1,
        (dated.months_elapsed // offers.renewal_months + 1) * offers.renewal_months
    )::integer) - 1 as expires_on
from dated
left join offers on dated.offer = offers.offer
asof left join offer_phases
    on dated.offer = offer_phases.offer and dated.months_elapsed + 1 >= offer_phases.from_month
