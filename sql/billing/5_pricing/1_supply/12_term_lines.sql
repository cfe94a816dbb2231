-- Options that run in terms: a whole instalment on each monthly anniversary of the option's start,
-- and those left in the term when the option or the supply ends. A change of offer does not end it.
-- needs: spans where len(options) > 0
-- columns: span_id integer
with in_terms as (
    select
        span_measures.span_id,
        charge_card.position,
        charge_card.section,
        charge_card.component,
        charge_card.description,
        charge_card.source,
        charge_card.vat_rate,
        charge_card.term_months,
        charge_card.for_option,
        true as renews,
        charge_card.unit_price_eur,
        charge_card.cents_numerator,
        charge_card.cents_denominator
    from span_measures
    inner join charge_card using (month, offer, tariff_class)
    where
        charge_card.term_months is not null and charge_applies(
            charge_card.for_option, charge_card.for_payment, charge_card.for_paperless, charge_card.for_curve,
            span_measures.options, span_measures.payment, span_measures.paperless, span_measures.has_curve
        )
    union all
    select
        span_id,
        position,
        section,
        component,
        description,
        source,
        vat_rate,
        term_months,
        for_option,
        renews,
        from_e10(divide(net_price_numerator(price_e10), price_denominator)),
        net_price_numerator(price_e10),
        price_denominator * quantity_price_a_cent()
    from span_clauses
    where term_months is not null
),

subscribed as (
    select
        in_terms.*,
        spans.pod,
        spans.start_date,
        spans.first_day,
        spans.final_day
    from in_terms
    inner join spans on in_terms.span_id = spans.span_id
),

option_rows as (
    select
        pod,
        start_date,
        end_date,
        supply_start,
        offer_start,
        activated_on,
        -- Format 1 ended an option with its offer.
        if(is_format_1(), offer_start, supply_start) as run_within,
        unnest(options) as option
    from contracts
    semi join subscribed using (pod)
),

linked as (
    select
        *,
        coalesce(lag(end_date) over sequence + 1 != start_date, true) as starts_run,
        coalesce(lead(start_date) over sequence - 1 != end_date, true) as ends_run
    from option_rows
    window sequence as (partition by pod, run_within, option order by start_date)
),

runs as (
    select
        *,
        max(if(start_date = offer_start, least(activated_on, start_date), start_date)) filter (where starts_run)
            over (partition by pod, run_within, option order by start_date) as option_start
    from linked
),

counted as (
    select
        subscribed.*,
        if(subscribed.renews, null, subscribed.term_months) as most_due,
        least(date_sub('month', runs.option_start, subscribed.final_day) + 1, most_due) as due_by_the_end,
        if(
            subscribed.first_day > runs.option_start,
            least(date_sub('month', runs.option_start, subscribed.first_day - 1) + 1, most_due),
            0
        ) as due_before,
        runs.ends_run and runs.end_date = subscribed.final_day as ends
    from subscribed
    inner join
        runs
        on subscribed.pod = runs.pod and subscribed.start_date = runs.start_date and subscribed.for_option = runs.option
),

instalments as (
    select
        *,
        '' as suffix,
        '' as remark,
        due_by_the_end - due_before as instalment_count
    from counted
    union all
    select
        *,
        '_residue',
        ', rate residue',
        (term_months - due_by_the_end % term_months) % term_months
    from counted
    where ends
)

select
    span_id,
    position,
    section,
    vat_rate,
    source,
    unit_price_eur,
    component || suffix as component,
    description || remark as description,
    first_day as period_from,
    final_day as period_to,
    instalment_count::decimal(18, 6) as quantity,
    to_eur(divide(count_quantity(instalment_count) * cents_numerator, cents_denominator)) as amount_eur
from instalments
where instalment_count > 0
