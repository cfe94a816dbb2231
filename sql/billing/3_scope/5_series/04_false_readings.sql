-- The real readings that cannot be true. Each round takes a register's first fall, and drops either the reading
-- that fell (`low`) or those before it that stand above it (`highs`), until the series only rises.
-- The `anchor` is the last reading that agrees with both sides, and `back` the first later one that does.
-- needs: falling_registers
-- columns: pod varchar, position integer, verdict varchar
with recursive rounds as (
    select
        pod,
        declared_daily_wh,
        series,
        series[:0] as dropped,
        false as drops_highs,
        false as fell_on_actual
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
                series[top_at].wh as top_wh,
                series[top_at + 1] as low
            from falls
            where top_at < len(series)
        ),

        sides as (
            select
                *,
                list_filter(earlier, lambda reading: reading.wh <= low.wh) as agreed,
                list_filter(earlier, lambda reading: reading.wh > low.wh) as highs,
                list_position(list_transform(later, lambda reading: reading.wh >= top_wh), true) as back_at
            from split
        ),

        named as (
            select
                *,
                agreed[-1] as anchor,
                list_extract(agreed, greatest(len(agreed) - 11, 1)) as oldest,
                highs[1] as high,
                later[back_at] as back,
                list_slice(later, 1, coalesce(back_at - 1, len(later))) as lows
            from sides
        ),

        paces as (
            select
                *,
                nullif(lows[2].wh - low.wh, 0) / (lows[2].day - low.day) as pace_of_lows,
                lows[3].wh > lows[2].wh and lows[2].wh > low.wh and back is null as lows_go_on,
                coalesce(
                    nullif(anchor.wh - oldest.wh, 0) / (anchor.day - oldest.day),
                    declared_daily_wh,
                    if(pace_of_lows > 0, pace_of_lows, null)
                ) as usual_pace,
                -- `back` may be false too, so it is not believed beyond three times the usual pace.
                if(back is null, usual_pace, least((back.wh - anchor.wh) / (back.day - anchor.day), 3 * usual_pace))
                    as pace
            from named
        ),

        decided as (
            select
                *,
                coalesce(case
                    -- A customer's figure gives way to a later actual one.
                    when low.is_actual and not list_bool_or(list_transform(highs, lambda reading: reading.is_actual))
                        then true
                    -- A first reading that nothing confirms gives way to four that go on at a likely pace.
                    when anchor is null
                        then
                            len(highs) = 1 and len(lows) >= 4 and lows_go_on
                            and coalesce(pace_of_lows between declared_daily_wh / 2 and declared_daily_wh * 2, true)
                    when low.is_released and len(lows) = 1 then false
                    when len(highs) = 1 and lows_go_on then true
                    -- The highs are false if they are clearly further from where the register should have been.
                    else
                        high.wh - anchor.wh - pace * (high.day - anchor.day)
                        > 2 * abs(low.wh - anchor.wh - pace * (low.day - anchor.day))
                end, false) as drops_highs
            from paces
        )

        select
            pod,
            declared_daily_wh,
            if(drops_highs, agreed || later, earlier || later[2:]),
            if(drops_highs, highs, [low]),
            drops_highs,
            low.is_actual
        from decided
    )
),

readings as (
    select
        pod,
        drops_highs,
        fell_on_actual,
        unnest(dropped, recursive := true)
    from rounds
)

select
    pod,
    position,
    -- Between registers that disagree, a fault wins: the verdicts sort so.
    max(case
        when not drops_highs then 'too_low'
        when is_actual or not fell_on_actual then 'too_high'
        else 'disproved'
    end) as verdict
from readings
group by pod, position
