-- Another system's months that cannot be true. They hold the bills of the next year, whose yearly figures show them.
-- needs: lake_past_months
-- columns: pm_id integer, reason varchar, detail varchar, subject varchar, can_release boolean
with compared as (
    select
        spans.pm_id,
        past_months.*,
        largest_item_eur(spans."use") as max_eur
    from spans
    inner join past_months
        on spans.pod = past_months.pod and past_months.month between add_months(spans.month, -12) and spans.month
    where not is_format_1()
)

select
    pm_id,
    'absurd_amount' as reason,
    concat('the past month ', strftime(month, '%Y-%m'), ' has ', coalesce(
        plain(to_kwh(impossible_wh)) || ' kWh, more than the available power allows',
        spend_eur || ' EUR, where at most ' || max_eur || ' is expected'
    )) as subject,
    subject || '. Load it again as the month''s kWh and euro, or release if it is true' as detail,
    true as can_release
from compared
-- A large customer may spend that much, but not at over 2 EUR a kWh.
where impossible_wh is not null or spend_eur > greatest(max_eur, 2 * to_kwh(total_wh))
