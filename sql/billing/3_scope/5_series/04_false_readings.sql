-- The real readings that cannot be true. Each round takes a register's first fall, and drops either the reading
-- that fell (`low`) or those before it that stand above it (`highs`), until the series only rises.
-- The `anchor` is the last reading that agrees with both sides, and `back` the first later one that does. A reading
-- that only goes on from the `lows`, as a new meter does when it passes the old one's figure, is one of them.
-- needs: falling_registers
-- columns: pod varchar, position integer, verdict varchar
with recursive rounds as (
    select
        pod,
        declared_daily_wh,
        series,
        series[:0] as dropped,
        false as drops_highs,
        false as fell_on_actual,
        null::bigint as top_wh
    from falling_registers
    union all
    (
        with falls as (
            select
                *,
                list_position(
                    list_transform(list_zip(series, series[2:], true), lambda pair: pair[2].wh < pair[1].wh), true
                ) as top_at
            from rounds
        ),

        split as (
            select
                pod,
                declared_daily_wh,
                series[:top_at] as earlier,
                series[top_at + 1:] as later,
                series[top_at] as top,
                series[top_at + 1] as low
            from falls
            where top_at < len(series)
        ),

        sides as (
            select
                *,
                list_filter(earlier, lambda reading: reading.wh <= low.wh) as agreed,
                list_filter(earlier, lambda reading: reading.wh > low.wh) as highs,
                list_position(list_transform(later, lambda reading: reading.wh >= top.wh), true) as level_at
            from split
        ),

        named as (
            select
                *,
                agreed[-1] as anchor,
                list_extract(agreed, greatest(len(agreed) - 11, 1)) as oldest,
                highs[1] as high,
                later[level_at] as level,
                later[level_at - 1] as last_low
            from sides
        ),

        runs as (
            select
                *,
                coalesce(nullif(pace_between(oldest, anchor), 0), declared_daily_wh) as known_pace,
                if(level_at > 2, nullif(pace_between(low, last_low), 0), null) as pace_below,
                coalesce(
                    not is_format_1() and pace_below > 0 and is_likely_pace(pace_below, known_pace)
                    and 2 * off_course(level, last_low, pace_below) < off_course(level, top, pace_below),
                    false
                ) as lows_overtake,
                -- Such a run ends only with a leap to where the register would have been.
                if(lows_overtake, 1 + list_position(list_transform(
                    list_zip(later, later[2:], true),
                    lambda pair: pair[1].wh >= top.wh and pace_between(pair[1], pair[2]) > 3 * pace_below
                    and off_course(pair[2], top, pace_below) < off_course(pair[2], pair[1], pace_below)
                ), true), level_at) as back_at
            from named
        ),

        ends as (
            select
                *,
                later[back_at] as back,
                list_slice(later, 1, coalesce(back_at - 1, len(later))) as lows,
                coalesce(nullif(pace_between(high, top), 0), declared_daily_wh) as pace_of_highs
            from runs
        ),

        paces as (
            select
                *,
                nullif(pace_between(low, lows[2]), 0) as pace_of_lows,
                lows[3].wh > lows[2].wh and lows[2].wh > low.wh and back is null as lows_go_on,
                coalesce(known_pace, if(pace_of_lows > 0, pace_of_lows, null)) as usual_pace,
                -- `back` may be false too, so it is not believed beyond three times the usual pace.
                if(back is null, usual_pace, least(pace_between(anchor, back), 3 * usual_pace)) as pace
            from ends
        ),

        decided as (
            select
                *,
                coalesce(case
                    -- Lows with nothing below them are false if the register leaps back onto its first course.
                    when
                        anchor is null and not is_format_1() and pace_between(lows[-1], back) > 3 * pace_of_highs
                        and is_likely_pace(pace_between(top, back), pace_of_highs)
                        then false
                    -- A customer's figure gives way to a later actual one.
                    when low.is_actual and not list_bool_or(list_transform(highs, lambda reading: reading.is_actual))
                        then true
                    -- A first reading that nothing confirms gives way to four that go on at a likely pace.
                    when anchor is null
                        then
                            len(highs) = 1 and len(lows) >= 4 and lows_go_on
                            and is_likely_pace(pace_of_lows, declared_daily_wh)
                    when low.is_released and len(lows) = 1 then false
                    when len(highs) = 1 and lows_go_on then true
                    -- The highs are false if they are clearly further from where the register should have been.
                    else high.wh - anchor.wh - pace * (high.day - anchor.day) > 2 * off_course(low, anchor, pace)
                end, false) as drops_highs,
                if(lows_overtake, len(lows), 1) as low_count
            from paces
        )

        select
            pod,
            declared_daily_wh,
            if(drops_highs, agreed || later, earlier || later[low_count + 1:]),
            if(drops_highs, highs, lows[:low_count]),
            drops_highs,
            low.is_actual,
            top.wh
        from decided
    )
),

readings as (
    select
        pod,
        drops_highs,
        fell_on_actual,
        top_wh,
        unnest(dropped, recursive := true)
    from rounds
)

select
    pod,
    position,
    -- Between registers that disagree, a fault wins: the verdicts sort so.
    max(case
        when not drops_highs then if(wh < top_wh, 'too_low', 'goes_on')
        when is_actual or not fell_on_actual then 'too_high'
        else 'disproved'
    end) as verdict
from readings
group by pod, position
