-- The first spans. They have a whole month's brackets of excise, and no time in which to fill an offer's lower tiers.
select * replace (month_days as day_count, 0 as months_numerator, 1 as months_denominator)
from main.spans
semi join segment_usage using (span_id)
