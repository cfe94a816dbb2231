-- The charges that are a percentage of other lines of their span. One after VAT takes those lines with their VAT,
-- and with the percentages before VAT among them. No percentage is taken of an amount in EUR, unless it names it.
-- needs: offer_clauses where bases is not null
-- columns: span_id integer
with percents as (
    select * from span_clauses
    where bases is not null
),

base_lines as (
    select
        span_id,
        section,
        component,
        band,
        unit,
        vat_rate,
        estimated,
        provisional,
        amount_eur
    from priced_lines
    semi join percents using (span_id)
),

before_vat as (
    select
        percents.span_id,
        percents.section,
        percents.component,
        percents.vat_rate,
        bool_or(base_lines.estimated) as estimated,
        bool_or(base_lines.provisional) as provisional,
        sum(base_lines.amount_eur) as base_eur,
        percent_of(base_eur, any_value(percents.price_e10)) as amount_eur
    from percents
    inner join base_lines on percents.span_id = base_lines.span_id
    where not percents.after_vat and is_base_of(percents.bases, percents.band, base_lines)
    group by percents.span_id, percents.section, percents.component, percents.vat_rate
),

taxed_lines as (
    from base_lines
    union all by name
    from before_vat
),

by_rate as (
    select
        percents.span_id,
        percents.component,
        coalesce(taxed_lines.vat_rate, spans.vat_rate) as line_vat_rate,
        bool_or(taxed_lines.estimated) as estimated,
        bool_or(taxed_lines.provisional) as provisional,
        sum(taxed_lines.amount_eur)::decimal(18, 2) as net_eur
    from percents
    inner join taxed_lines on percents.span_id = taxed_lines.span_id
    inner join spans on percents.span_id = spans.span_id
    where percents.after_vat and is_base_of(percents.bases, percents.band, taxed_lines)
    group by percents.span_id, percents.component, line_vat_rate
),

based as (
    select
        span_id,
        component,
        estimated,
        provisional,
        base_eur
    from before_vat
    union all
    select
        span_id,
        component,
        bool_or(estimated),
        bool_or(provisional),
        sum(net_eur + vat_on(net_eur, line_vat_rate))
    from by_rate
    group by span_id, component
)

select
    span_id,
    component,
    percents.position,
    percents.section,
    percents.description,
    percents.source,
    percents.vat_rate,
    based.estimated,
    based.provisional,
    if(percents.bases = ['energy'], 'energy', 'fixed') as quota,
    percents.quantity_unit as unit,
    try_cast(based.base_eur as decimal(18, 6)) as quantity,
    percent_as_unit_price(percents.price_e10) as unit_price_eur,
    percent_of(based.base_eur, percents.price_e10) as amount_eur
from based
inner join percents using (span_id, component)
where based.base_eur != 0
