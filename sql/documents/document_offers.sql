-- Each invoice's offer, and the last day of the prices in force: the eve of its next phase or of its renewal.
-- Of the phases with limits, only a date is an expiry: the others come and go within one set of terms.
with dated as (
    select
        ordinal,
        offer,
        activated_on,
        coalesce(period_to, date) as day,
        contract_month(activated_on, day) as contract_month
    from batch_invoices
),

phases as (
    select
        dated.ordinal,
        arg_max(offer_phases.index_kind, offer_phases.phase) filter (
            where offer_phases.from_month <= dated.contract_month and offer_phases.limits is null
        ) as index_kind,
        min(list_min(list_filter(
            [
                add_months(dated.activated_on, offer_phases.from_month - 1) - 1,
                offer_phases.limits.first_day - 1,
                offer_phases.limits.final_day
            ],
            lambda eve: eve >= dated.day
        ))) as ends_on
    from dated
    inner join offer_phases on dated.offer = offer_phases.offer
    group by dated.ordinal
),

last_usage as (
    select
        batch_invoices.ordinal,
        run_usage.index_kind,
        run_usage.terms
    from batch_invoices
    inner join run_usage using (pod, customer_id, offer)
    qualify row_number() over (partition by batch_invoices.ordinal order by run_usage.period_from desc) = 1
)

select
    dated.ordinal,
    1 as place,
    coalesce(offers.name, dated.offer) as name,
    offers.code,
    -- Without usage the contract's own terms are not known, and the defaults could mislead.
    if(last_usage.ordinal is null, null, offers.definition) as definition,
    last_usage.terms,
    coalesce(last_usage.index_kind, phases.index_kind) as index_kind,
    least(phases.ends_on, add_months(
        dated.activated_on, ((dated.contract_month - 1) // offers.renewal_months + 1) * offers.renewal_months
    ) - 1) as expires_on
from dated
left join offers on dated.offer = offers.offer
left join phases on dated.ordinal = phases.ordinal
left join last_usage on dated.ordinal = last_usage.ordinal
