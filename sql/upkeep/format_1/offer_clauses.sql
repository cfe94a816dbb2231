-- Format 1 had none.
select
    '' as offer,
    '' as component,
    '' as description,
    '' as source,
    '' as section,
    '' as unit,
    '' as band,
    '' as due,
    [''] as bases,
    0 as precedence,
    0 as position,
    0 as term_months,
    false as for_curve,
    false as after_vat,
    false as vat_included,
    false as renews,
    null::decimal(5, 2) as vat_rate,
    null::struct(standard decimal(18, 8), term varchar) as price,
    null::struct(
        above struct(standard decimal(18, 8), term varchar),
        up_to struct(standard decimal(18, 8), term varchar),
        months integer
    ) as tier,
    null::struct(
        first_day date, final_day date, month_edges integer[], calendar_months integer[], option varchar,
        payment varchar, paperless boolean, uses varchar[], above_kw integer, up_to_kw integer,
        above_annual_kwh integer, up_to_annual_kwh integer
    ) as limits
where false
