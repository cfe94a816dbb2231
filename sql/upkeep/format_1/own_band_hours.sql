-- Format 1 had none.
select
    '' as offer,
    '' as own_band,
    '' as band,
    null::date as month,
    null::date as day,
    null::tinyint as hour,
    null::bigint as price_e7,
    false as is_peak
where false
