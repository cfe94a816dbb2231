-- Format 1 knew a phase by its first month, and had no other limits.
select
    * exclude (next_from_month),
    from_month as phase,
    null::struct(
        first_day date, final_day date, month_edges integer[], calendar_months integer[], option varchar,
        payment varchar, paperless boolean, uses varchar[], above_kw integer, up_to_kw integer,
        above_annual_kwh integer, up_to_annual_kwh integer
    ) as limits
from recorded
