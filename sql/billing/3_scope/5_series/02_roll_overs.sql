-- For points with a reading out of line: what to add to each reading for the roll-overs so far.
-- A register rolls over from its top tenth to its bottom tenth. That is a guess without its digits, or at over
-- three times its pace: a lost digit or a new meter looks the same. With its digits, so is a wider step across the
-- top, of up to a third of a turn, that its pace allows; and a reading that goes on from one that was dropped.
-- needs: ordered_readings where is_out_of_line
-- columns: pod varchar, position integer, f1_wh bigint, f2_wh bigint, f3_wh bigint, total_wh bigint
-- columns: is_guessed boolean, is_zero boolean
with readings as (
    select
        * replace (max(digits) over (partition by pod, meter) as digits),
        max(total_wh) filter (where quality != 'estimated' and not is_dropped) over earlier as real_before_wh,
        total_wh = 0 and coalesce(real_before_wh, max(total_wh) filter (where not is_dropped) over earlier, 0) > 0
            as is_zero,
        quality = 'estimated' and real_before_wh is not null
        and position < max(position) filter (where quality != 'estimated') over (partition by pod, meter)
            as is_enclosed
    from ordered_readings
    semi join ordered_readings as odd on ordered_readings.pod = odd.pod and odd.is_out_of_line
    window earlier as (partition by pod, meter order by position rows between unbounded preceding and 1 preceding)
),

registers as (
    select
        pod,
        meter,
        position,
        day,
        digits,
        is_zero,
        is_dropped,
        not is_zero and not is_enclosed and not is_dropped as is_evidence,
        unnest(['f1', 'f2', 'f3', 'single']) as register,
        unnest([f1_wh, f2_wh, f3_wh, if(f1_wh is null, total_wh, null)]) as shown_wh
    from readings
),

steps as (
    select
        *,
        lag(shown_wh) over sequence as last_wh,
        lag(shown_wh, 2) over sequence as second_last_wh,
        lag(shown_wh, 3) over sequence as third_last_wh,
        list_reverse(list(struct_pack(day, wh := shown_wh)) over (sequence rows between 24 preceding and 1 preceding))
            as recent,
        full_turn_wh(coalesce(digits, greatest(length(trunc(to_kwh(greatest(last_wh, second_last_wh)))::varchar), 4)))
            as turn_wh,
        coalesce(lag(is_dropped) over shown and lag(shown_wh) over shown between 1 and shown_wh, false) as follows_drop
    from registers
    where shown_wh is not null
    window
        sequence as (partition by pod, meter, register, is_evidence order by position),
        shown as (partition by pod, meter, register, is_evidence or is_dropped order by position)
),

-- One false reading may stand between the two ends of a roll-over.
falls as (
    select
        *,
        if(last_wh between turn_wh * 0.1 and turn_wh * 0.9, second_last_wh, last_wh) as top_wh,
        list_position(list_transform(recent, lambda reading: reading.wh < turn_wh / 2), true) as foot_at,
        recent[foot_at].wh as foot_wh,
        recent[foot_at - 1].wh as landing_wh,
        recent[foot_at - 1].day as landing_day,
        -- Readings that reached the top in a leap, from where the register now goes on, are the false ones.
        coalesce(
            foot_at > 2 and foot_wh between coalesce(recent[foot_at + 1].wh, 0) and shown_wh
            and landing_wh - foot_wh >= turn_wh / 2
            and (landing_wh - foot_wh) / (landing_day - recent[foot_at].day)
            > 10 * (last_wh - landing_wh) / (recent[1].day - landing_day),
            false
        ) as has_leapt,
        list_max(list_transform(list_zip(recent, recent[2:], true), lambda pair: pace_between(pair[2], pair[1])))
            as highest_pace,
        -- A figure that a lost digit would explain is allowed less.
        shown_wh + turn_wh - top_wh
        > if(shown_wh >= top_wh - turn_wh * 0.9, 1.5, 3) * highest_pace * (day - recent[if(top_wh = last_wh, 1, 2)].day)
        and highest_pace is not null and not is_format_1() as is_sudden,
        is_evidence and shown_wh < turn_wh * 0.1 and top_wh >= turn_wh * 0.9 and top_wh < turn_wh and not has_leapt
        -- So is a lone reading at the top, between two that agree.
        and coalesce(second_last_wh > shown_wh or third_last_wh between turn_wh / 2 and top_wh, second_last_wh is null)
            as falls_from_top,
        is_evidence and not falls_from_top and not has_leapt and not is_format_1()
        and digits is not null and last_wh < turn_wh and coalesce(second_last_wh > shown_wh, true)
        and shown_wh + turn_wh - last_wh < least(turn_wh / 3, 4 * highest_pace * (day - recent[1].day)) as is_wide
    from steps
),

-- After a true roll-over, the register climbs through the upper half before it reaches its old top.
rolls as (
    select
        falls.pod,
        falls.position,
        falls.register,
        falls.turn_wh,
        if(falls.is_wide, falls.last_wh, falls.top_wh) as fell_from_wh,
        falls.is_sudden or falls.is_wide or falls.follows_drop as is_doubtful
    from falls
    left join steps as later
        on
            falls.pod = later.pod
            and falls.meter = later.meter
            and falls.register = later.register
            and falls.position < later.position
            and later.is_evidence
            and later.shown_wh >= falls.turn_wh / 2
    where falls.falls_from_top or falls.is_wide
    group by falls.pod, falls.position, falls.register, falls.turn_wh, fell_from_wh, is_doubtful
    having coalesce(arg_min(later.shown_wh, later.position) < fell_from_wh, true)
),

offsets as (
    select
        steps.*,
        rolls.pod is not null and (steps.digits is null or rolls.is_doubtful) as is_guess,
        sum(coalesce(rolls.turn_wh, 0))
            over (partition by steps.pod, steps.meter, steps.register order by steps.position)
        ::bigint as offset_wh
    from steps
    left join rolls on steps.pod = rolls.pod and steps.position = rolls.position and steps.register = rolls.register
)

select
    pod,
    position,
    max(offset_wh) filter (where register = 'f1') as f1_wh,
    max(offset_wh) filter (where register = 'f2') as f2_wh,
    max(offset_wh) filter (where register = 'f3') as f3_wh,
    sum(offset_wh)::bigint as total_wh,
    bool_or(is_guess) as is_guessed,
    bool_or(is_zero) as is_zero
from offsets
group by pod, position
