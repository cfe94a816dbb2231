-- The first spans, with a whole month's tiers and brackets however few days they have.
select * replace (month_days as day_count, 1 as months_numerator, 1 as months_denominator)
from main.spans
semi join segment_usage using (span_id)
