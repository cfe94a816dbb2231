-- materialized: view
-- Every line that the spans owe under their offers.
with all_lines as (
    from priced_lines
    union all by name
    from percent_lines
)

select
    spans.pm_id,
    spans.customer_id,
    spans.offer,
    'supply' as item_key,
    all_lines.* exclude (has_losses, is_social_bonus) replace (
        coalesce(all_lines.vat_rate, spans.vat_rate) as vat_rate,
        coalesce(all_lines.provisional or (all_lines.has_losses and spans.loss_is_provisional), false) as provisional,
        coalesce(all_lines.period_from, case
            when all_lines.section = 'excise' then excise_bases.first_day
            when all_lines.is_social_bonus then greatest(spans.first_day, spans.social_bonus_from)
        end, spans.first_day) as period_from,
        coalesce(
            all_lines.period_to, least(spans.final_day, if(all_lines.is_social_bonus, spans.social_bonus_to, null))
        ) as period_to
    ),
    -- A line with a rate of its own is outside the contract's treatment.
    if(all_lines.vat_rate is null, spans.vat_nature, null) as vat_nature,
    if(all_lines.vat_rate is null, spans.intent_protocol, null) as intent_protocol,
    if(all_lines.vat_rate is null, spans.intent_date, null) as intent_date
from all_lines
inner join spans on all_lines.span_id = spans.span_id
left join excise_bases on spans.span_id = excise_bases.span_id
