-- Chargeable reactive energy, as quantities of kvarh: what F1 and F2 each draw beyond their free
-- share of the active energy, and all that F3 injects.
-- needs: span_reactive
-- columns: span_id integer, drawn_e6 bigint, second_step_e6 bigint, injected_e6 bigint
with excesses as (
    select
        spans.span_id,
        offers.whole_units,
        beyond_share(span_reactive.f1_varh, span_usage.f1_wh, month_rules.reactive_free_share)
        + beyond_share(span_reactive.f2_varh, span_usage.f2_wh, month_rules.reactive_free_share) as drawn,
        beyond_share(span_reactive.f1_varh, span_usage.f1_wh, month_rules.reactive_second_step_share)
        + beyond_share(span_reactive.f2_varh, span_usage.f2_wh, month_rules.reactive_second_step_share) as second_step,
        kilo_quantity(span_reactive.injected_f3_varh) as injected
    from span_reactive
    inner join spans on span_reactive.span_id = spans.span_id
    inner join span_usage on spans.span_id = span_usage.span_id
    inner join offers on spans.offer = offers.offer
    inner join month_rules on spans.month = month_rules.month
)

select
    span_id,
    rounded_quantity(drawn, whole_units) as drawn_e6,
    rounded_quantity(second_step, whole_units) as second_step_e6,
    rounded_quantity(injected, whole_units) as injected_e6
from excesses
