-- Chargeable reactive energy, in millionths of a kvarh: what F1 and F2 each draw beyond their free
-- share of the active energy, and all that F3 injects.
with excesses as (
    select
        spans.span_id,
        if(offers.whole_units, 1000000, 1) as step,
        greatest(span_reactive.f1_varh * 1000 - scaled(span_usage.f1_wh * month_rules.reactive_free_share, 1000), 0)
        + greatest(span_reactive.f2_varh * 1000 - scaled(span_usage.f2_wh * month_rules.reactive_free_share, 1000), 0)
            as drawn,
        greatest(
            span_reactive.f1_varh * 1000 - scaled(span_usage.f1_wh * month_rules.reactive_second_step_share, 1000), 0
        )
        + greatest(
            span_reactive.f2_varh * 1000 - scaled(span_usage.f2_wh * month_rules.reactive_second_step_share, 1000), 0
        ) as second_step,
        span_reactive.injected_f3_varh * 1000 as injected
    from span_reactive
    inner join spans on span_reactive.span_id = spans.span_id
    inner join span_usage on spans.span_id = span_usage.span_id
    inner join offers on spans.offer = offers.offer
    inner join month_rules on spans.month = month_rules.month
)

select
    span_id,
    times_ratio(drawn, 1, step) * step as drawn_e6,
    times_ratio(second_step, 1, step) * step as second_step_e6,
    times_ratio(injected, 1, step) * step as injected_e6
from excesses
