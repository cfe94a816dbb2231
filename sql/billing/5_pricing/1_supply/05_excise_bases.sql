-- The energy in each excise bracket. A customer's month is taxed as a whole, on its last span, unless
-- its use, its power bracket or its VAT changes. In a part month the thresholds scale by days.
-- An offer may scale a household's in every month, as a year's over 365 days.
with limits as (
    select
        month,
        excise_exempt_max_kw,
        excise_low_power_max_kw,
        as_wh(excise_exempt_kwh) as exempt_wh,
        as_wh(excise_clawback_from_kwh) as clawback_from_wh,
        as_wh(excise_low_power_clawback_from_kwh) as low_power_clawback_from_wh,
        as_wh(excise_first_tier_kwh) as first_tier_wh,
        as_wh(excise_second_tier_kwh) as second_tier_wh
    from month_rules
),

regimes as (
    select
        spans.span_id,
        spans.pm_id,
        spans.supply_start,
        spans.month,
        spans.month_days,
        spans.day_count,
        spans.first_day,
        spans.vat_rate,
        spans."use",
        offers.excise_thresholds = 'by_days' as is_by_days,
        offers.whole_kwh,
        span_usage.total_wh,
        span_usage.estimated,
        case
            when spans."use" != 'resident' or spans.power_kw > limits.excise_exempt_max_kw then null
            when spans.power_kw > limits.excise_low_power_max_kw then limits.clawback_from_wh
            else limits.low_power_clawback_from_wh
        end as clawback_from_wh
    from spans
    inner join span_usage on spans.span_id = span_usage.span_id
    inner join offers on spans.offer = offers.offer
    inner join limits on spans.month = limits.month
    where spans.excise_exemption is null
),

taxed_months as (
    select
        arg_max(span_id, first_day) as span_id,
        min(first_day) as first_day,
        month,
        month_days,
        clawback_from_wh,
        sum(day_count)::bigint as day_count,
        sum(day_count)::bigint * if(arg_max(is_by_days, first_day), 12, 1) as months_numerator,
        if(arg_max(is_by_days, first_day), 365, month_days) as months_denominator,
        arg_max(whole_kwh, first_day) as whole_kwh,
        sum(total_wh)::bigint as total_wh,
        bool_or(estimated) as estimated
    from regimes
    group by pm_id, supply_start, month, month_days, vat_rate, "use", clawback_from_wh
),

thresholds as (
    select
        taxed_months.*,
        least(
            taxed_months.total_wh,
            if(
                taxed_months.clawback_from_wh is null,
                0,
                rounded_wh(times_ratio(limits.exempt_wh, months_numerator, months_denominator), whole_kwh)
            )
        ) as allowance_wh,
        greatest(
            taxed_months.total_wh
            - rounded_wh(times_ratio(taxed_months.clawback_from_wh, months_numerator, months_denominator), whole_kwh),
            0
        ) as excess_wh,
        least(
            taxed_months.total_wh, times_ratio(limits.first_tier_wh, taxed_months.day_count, taxed_months.month_days)
        ) as first_tier_wh,
        taxed_months.total_wh
        > times_ratio(limits.second_tier_wh, taxed_months.day_count, taxed_months.month_days) as pays_flat
    from taxed_months
    inner join limits on taxed_months.month = limits.month
)

select
    span_id,
    first_day,
    estimated,
    first_tier_wh,
    least(allowance_wh, excess_wh) as clawback_wh,
    allowance_wh - clawback_wh as exempt_wh,
    total_wh - allowance_wh as household_wh,
    if(pays_flat, 0, total_wh - first_tier_wh) as second_tier_wh,
    if(pays_flat, times_ratio(count_quantity(1), day_count, month_days), 0) as flat_months_e6
from thresholds
