-- For each opening balance with registers, the reading to settle them against: the first real one from
-- `billed_until` on, of the meter then in place. Until there is one, the next estimate stands in and settles nothing.
-- Without an earlier real reading the registers billed open the meter's series, but never above that next reading.
-- needs: judged_points semi join opening_balances on judged_points.pod = opening_balances.pod and total_wh is not null
-- columns: pod varchar, meter integer, day date, next_day date, next_position integer, is_real boolean
-- columns: opens_series boolean, f1_wh bigint, f2_wh bigint, f3_wh bigint, total_wh bigint, advance_f1_wh bigint
-- columns: advance_f2_wh bigint, advance_wh bigint, billed_to_wh bigint, shown_wh bigint
with counted as (
    select
        judged_readings.*,
        opening_balances.billed_until,
        ordered_readings.digits,
        [judged_readings.f1_wh, judged_readings.f2_wh, judged_readings.f3_wh, judged_readings.total_wh] as unrolled,
        [ordered_readings.f1_wh, ordered_readings.f2_wh, ordered_readings.f3_wh, ordered_readings.total_wh] as shown,
        [opening_balances.f1_wh, opening_balances.f2_wh, opening_balances.f3_wh, opening_balances.total_wh]
            as billed_to,
        -- A meter that was fitted later is not the one that the other system read.
        coalesce(
            max(if(judged_readings.day <= opening_balances.billed_until, judged_readings.meter, null)) over point,
            min(if(judged_readings.event in ('fitting', 'activation'), -1, judged_readings.meter))
                over (point order by judged_readings.position rows between unbounded preceding and current row)
        ) as meter_in_place
    from judged_readings
    inner join opening_balances on judged_readings.pod = opening_balances.pod
    inner join ordered_readings
        on judged_readings.pod = ordered_readings.pod and judged_readings.position = ordered_readings.position
    where
        judged_readings.verdict = 'counts'
        and opening_balances.total_wh is not null
        and opening_balances.supply_start is not null
    window point as (partition by judged_readings.pod)
),

around as (
    select
        pod,
        meter,
        billed_until,
        billed_to,
        full_turn_wh(coalesce(max(digits), 12)) as turn_wh,
        arg_min(struct_pack(day, event, unrolled), position) as opening,
        not bool_or(is_real and day <= billed_until) as has_no_real_before,
        arg_max(struct_pack(unrolled, shown), position) filter (where day <= billed_until) as earlier,
        arg_min(struct_pack(day, position, is_real, multiplier_e3, unrolled, shown), (not is_real, position))
        filter (where day > billed_until or day = billed_until and is_real) as later
    from counted
    where meter = meter_in_place
    group by pod, meter, billed_until, billed_to
    having later is not null
),

-- A register may have rolled over before the day of the move or after it. And the other system may not have heard
-- of a recent change of meter, and billed on along the old one. The smallest advance is the true one.
alternatives as (
    select
        around.*,
        list_transform(range(1, 5), lambda register: nearer_zero(
            across_roll_over(around.later.shown[register] - around.billed_to[register], around.turn_wh),
            around.later.unrolled[register] - around.billed_to[register]
            - coalesce(around.earlier.unrolled[register] - around.earlier.shown[register], 0)
        )) as on_this_meter,
        list_transform(
            range(1, 5),
            lambda register: removed.shown[register] - around.billed_to[register]
            + around.later.unrolled[register] - around.opening.unrolled[register]
        ) as from_old_meter
    from around
    left join counted as removed
        on
            around.pod = removed.pod
            and around.meter = removed.meter + 1
            and removed.event = 'removal'
            and around.opening.event = 'fitting'
            and around.opening.day between add_months(around.billed_until, -6) and around.billed_until
            and around.later.multiplier_e3 is not distinct from removed.multiplier_e3
    qualify row_number() over (partition by around.pod order by removed.position desc) = 1
),

advanced as (
    select
        *,
        if(abs(from_old_meter[4]) < abs(on_this_meter[4]), from_old_meter, on_this_meter) as advances,
        later.shown[4] = coalesce(list_sum(later.shown[1:3]), -1) and advances[1] is not null as has_bands
    from alternatives
)

select
    pod,
    meter,
    billed_until as day,
    later.day as next_day,
    later.position as next_position,
    later.is_real,
    has_no_real_before as opens_series,
    if(has_bands, later.unrolled[1] - greatest(advances[1], 0), null) as f1_wh,
    if(has_bands, later.unrolled[2] - greatest(advances[2], 0), null) as f2_wh,
    if(has_bands, later.unrolled[3] - greatest(advances[3], 0), null) as f3_wh,
    coalesce(f1_wh + f2_wh + f3_wh, later.unrolled[4] - greatest(advances[4], 0)) as total_wh,
    if(has_bands, multiply_advance(advances[1], later.multiplier_e3), null) as advance_f1_wh,
    if(has_bands, multiply_advance(advances[2], later.multiplier_e3), null) as advance_f2_wh,
    if(
        has_bands,
        advance_f1_wh + advance_f2_wh + multiply_advance(advances[3], later.multiplier_e3),
        multiply_advance(advances[4], later.multiplier_e3)
    ) as advance_wh,
    billed_to[4] as billed_to_wh,
    later.shown[4] as shown_wh
from advanced
