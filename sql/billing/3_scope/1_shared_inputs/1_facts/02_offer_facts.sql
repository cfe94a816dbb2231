-- materialized: view
-- What a month's bills take from each offer, as text to be fingerprinted. Each fact starts as format 1 wrote it.
-- A month sees only what is in force during it, so a change from a date leaves the earlier months' facts alone.
with phases as (
    select
        run_months.month,
        offer_phases.*,
        lead(offer_phases.from_month) over in_month as next_from_month,
        -- The order matters, and must be stated where the first months do not tell it.
        if(
            next_from_month <= offer_phases.from_month
            or lag(offer_phases.from_month) over in_month >= offer_phases.from_month,
            row_number() over in_month,
            null
        ) as place,
        dates_within(offer_phases.limits, run_months.month) as dates
    from run_months
    inner join offer_phases on in_force_during(offer_phases.limits, run_months.month)
    window in_month as (partition by run_months.month, offer_phases.offer order by offer_phases.phase)
),

month_charges as (
    select
        run_months.month,
        offer_charges.* replace (
            (row_number() over (partition by run_months.month, offer_charges.offer order by offer_charges.position) - 1)
            ::integer as position
        ),
        dates_within(offer_charges.limits, run_months.month) as dates
    from run_months
    inner join offer_charges on in_force_during(offer_charges.limits, run_months.month)
),

month_options as (
    select
        month,
        offer,
        list(coalesce(option, component) order by position) as options
    from month_charges
    group by month, offer
),

facts as (
    select
        run_months.month,
        offers.offer,
        concat_ws('|', struct_pack(
            offers.offer, name, code, source, losses, f23, estimate_from, uses, voltages, formulations, pass_through,
            known_options := coalesce(month_options.options, []), meter_change_cutoff_day, billing_months,
            renewal_months, notice_months, sold_from, sold_to, max_annual_kwh, whole_units, asks_deposit, deposit_eur,
            deposit_eur_per_kw, deposit_up_to_kw
        ), added_fact) as fact
    from run_months
    cross join offers
    left join month_options on run_months.month = month_options.month and offers.offer = month_options.offer
    union all
    select
        month,
        offer,
        concat_ws(
            '|', struct_pack(offer, index_kind, formulation, from_month, next_from_month, index_factor),
            place, dates, added_fact
        )
    from phases
    union all
    select
        phases.month,
        phases.offer,
        concat_ws('|', struct_pack(
            phases.offer, offer_prices.formulation, band, from_month, position, before_losses, after_losses
        ), phases.place, phases.dates)
    from phases
    inner join offer_prices on phases.offer = offer_prices.offer and phases.phase = offer_prices.phase
    union all
    select
        month,
        offer,
        concat_ws('|', struct_pack(
            offer, component, description, unit, section, source, option, payment, paperless, curve, vat_included,
            position, term_months, price, vat_rate
        ), dates, added_fact)
    from month_charges
    union all
    select
        run_months.month,
        items.offer,
        struct_pack(
            offer, item, description, rate, vat_nature, adds, source, amount_eur, credit := credit and item != 'credit'
        )::varchar
    from run_months
    cross join items
    -- The common items count as format 1 shipped them.
    where items.item not in ('compensation', 'interest', 'cmor') or items.amount_eur is not null
    union all
    select
        run_months.month,
        offer_rates.offer,
        concat_ws('|', offer_rates.rate, offer_rates.value, offer_rates.unit)
    from run_months
    inner join offer_rates
        on run_months.month between offer_rates.first_month and coalesce(offer_rates.last_month, far_future())
)

select
    month,
    'offer' as cause,
    offer as key,
    fact
from facts
union all
-- An index from other months changes with their prices.
select
    own_means.month,
    'index',
    own_means.offer,
    concat_ws('|', own_means.band, own_means.first_month, own_means.price_e7, own_means.is_estimate)
from own_means
semi join phases using (month, offer, phase)
where own_means.first_month != own_means.month or own_means.final_month != own_means.month
