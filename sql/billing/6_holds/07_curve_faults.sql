-- The months whose curves contradict the real readings around them.
-- needs: curve_gaps
-- columns: pm_id integer, reason varchar, detail varchar, subject varchar
select
    pm_id,
    'curve_against_registers' as reason,
    figures || if(
        is_short_with_holes,
        ', and their ' || hole_hours || ' missing hours cannot have drawn the rest'
        || '. Correct or cancel the wrong one, or release to bill the rest in those hours',
        '. Correct or cancel the wrong one, or release to bill the curves'
    ) || '. If a reading is false, release with --drop DAY: else it still measures the days beside them' as detail,
    subject
from curve_gaps
where is_wide
