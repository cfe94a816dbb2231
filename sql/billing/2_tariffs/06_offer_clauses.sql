-- The seller's charges that depend on more than the month and the class: on a term, a limit or other lines.
-- They are worked out for each span. Those of one component take the place of the first on the bill.
select
    offer,
    component,
    description,
    source,
    section,
    unit,
    position as precedence,
    sellers_position(min(position) over (partition by offer, component)) as position,
    struct_pack(standard := price, term := price_term) as price,
    band,
    tier,
    bases,
    due,
    limits,
    curve as for_curve,
    after_vat,
    vat_rate,
    vat_included,
    term_months,
    renews
from offer_charges
where not is_plain
