-- Format 1's energy prices had the month's own index, and no terms, bounds or parts.
select
    * exclude (from_month),
    from_month as phase,
    month as index_from,
    month as index_to,
    false as index_is_estimate,
    null::bigint as factor_without_curve_e4,
    null::bigint as cap_e7,
    null::bigint as floor_e7,
    null::varchar as index_factor_term,
    null::varchar as factor_without_curve_term,
    null::varchar as before_losses_term,
    null::varchar as after_losses_term,
    null::varchar as cap_term,
    null::varchar as floor_term,
    null::struct(
        component varchar, description varchar, own_band varchar, number integer, is_indexed boolean,
        before_losses struct(standard decimal(18, 8), term varchar),
        after_losses struct(standard decimal(18, 8), term varchar),
        share struct(standard decimal(18, 8), term varchar),
        allowance_kwh struct(standard decimal(18, 8), term varchar),
        tier struct(
            above struct(standard decimal(18, 8), term varchar),
            up_to struct(standard decimal(18, 8), term varchar),
            months integer
        )
    )[] as parts
from recorded
