-- The months measured by a meter whose multiplier went with a cancelled reading.
-- needs: stretches
-- needs: cancelled_multipliers
-- columns: pm_id integer, reason varchar, detail varchar, subject varchar
select
    gap_months.pm_id,
    'cancelled_multiplier' as reason,
    concat(
        'only the cancelled reading of ', lost.stated_on, ' states a multiplier (', plain(lost.multiplier),
        '); expected a reading that counts to state it. Load one with the right multiplier, ',
        'or release if the meter has none'
    ) as detail,
    'multiplier ' || lost.stated_on as subject
from cancelled_multipliers as lost
inner join gap_months
    on lost.pod = gap_months.pod and lost.from_day < gap_months.final_day and lost.to_day >= gap_months.first_day
where gap_months.has_gap
