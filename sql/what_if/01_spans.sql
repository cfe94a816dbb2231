-- A quote's one month stands for twelve.
select * replace (12 as months_numerator, 1 as months_denominator, 365 as day_count) from spans
