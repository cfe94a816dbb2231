-- Options that run in terms: a whole instalment on each monthly anniversary of the option's start,
-- and those left in the term when the option or the supply ends.
with subscribed as (
    select
        spans.span_id,
        spans.pod,
        spans.start_date,
        spans.first_day,
        spans.final_day,
        charge_card.*
    from spans
    inner join span_measures on spans.span_id = span_measures.span_id
    inner join charge_card
        on
            spans.month = charge_card.month
            and spans.offer = charge_card.offer
            and spans.tariff_class = charge_card.tariff_class
    where charge_card.term_months is not null and charge_applies(
        charge_card.for_option, charge_card.for_payment, charge_card.for_paperless, charge_card.for_curve,
        spans.options, spans.payment, spans.paperless, span_measures.has_curve
    )
),

option_rows as (
    select
        pod,
        start_date,
        end_date,
        offer_start,
        activated_on,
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
    window sequence as (partition by pod, offer_start, option order by start_date)
),

runs as (
    select
        *,
        max(if(start_date = offer_start, least(activated_on, start_date), start_date)) filter (where starts_run)
            over (partition by pod, offer_start, option order by start_date) as option_start
    from linked
),

counted as (
    select
        subscribed.*,
        date_sub('month', runs.option_start, subscribed.final_day) + 1 as due_by_the_end,
        if(
            subscribed.first_day > runs.option_start,
            date_sub('month', runs.option_start, subscribed.first_day - 1) + 1,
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
    to_eur(times_ratio(instalment_count * 1000000, cents_numerator, cents_denominator)) as amount_eur
from instalments
where instalment_count > 0
