-- What the checks work out for themselves.

-- A register's advance. One that shows less than before has passed its last digit.
create or replace macro turned_advance(shown_before, shown_now) as
shown_now - shown_before + if(shown_now < shown_before, power(10, length(shown_before::varchar))::bigint, 0);
