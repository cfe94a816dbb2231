-- The hours of each offer's own bands. `own_week` has the hours of seven plain days, then of seven holidays.
-- needs: offers where own_week is not null
-- columns: offer varchar, month date, day date, hour tinyint, band varchar, is_peak boolean, price_e7 bigint
-- columns: own_band varchar
select
    offers.offer,
    index_hours.month,
    index_hours.day,
    index_hours.hour,
    index_hours.band,
    index_hours.is_peak,
    index_hours.price_e7,
    offers.own_week[(if(holidays.day is null, 0, 7) + isodow(index_hours.day) - 1) * 24 + index_hours.clock_hour + 1]
        as own_band
from offers
cross join index_hours
left join holidays on index_hours.day = holidays.day
where offers.own_week is not null and own_band is not null
