-- The kWh that each part of a phase takes out of each band, in the columns of `band_values`.
-- A part's kWh are shared among the bands in proportion, and none takes what an earlier one has.
-- needs: energy_card where parts is not null
-- columns: segment_id integer, band varchar, energy_wh bigint, billed_wh bigint, market_cost hugeint
-- columns: description varchar
with listed as (
    select
        * exclude (parts),
        unnest(parts) as part
    from band_values
    where parts is not null
),

open_to_parts as (
    select
        listed.*,
        spans.pod,
        spans.customer_id,
        spans.offer,
        spans.offer_start,
        spans.terms,
        counting_year_start(spans.activated_on, spans.month) as year_start,
        spans.months_numerator * days_from_to(listed.first_day, listed.final_day) as months_numerator,
        spans.months_denominator * days_from_to(spans.first_day, spans.final_day) as months_denominator,
        case
            when listed.part.own_band is null then listed.energy_wh
            else of_band(listed.band, own.total_wh, own.f1_wh, own.f2_wh, own.peak_wh)
        end as open_wh,
        case
            when listed.part.own_band is not null and listed.index_kind = 'hourly'
                then of_band(listed.band, own.total_cost, own.f1_cost, own.f2_cost, own.peak_cost)
            else divide(listed.market_cost * open_wh, listed.energy_wh)
        end as open_cost
    from listed
    inner join spans on listed.span_id = spans.span_id
    left join own_band_usage as own on listed.segment_id = own.segment_id and listed.part.own_band = own.own_band
),

-- The months that this run prices are counted afresh.
granted as (
    select earlier_lines.*
    from earlier_lines
    anti join point_months on earlier_lines.pod = point_months.pod and earlier_lines.month = point_months.month
),

summed as (
    select
        *,
        sum(open_wh) over in_segment::bigint as segment_wh,
        sum(open_wh) over (in_segment order by position)::bigint as through_wh,
        sum(open_wh) over (partition by pod, offer_start, year_start, part.component order by first_day) - segment_wh
        + (
            select coalesce(sum(granted.metered_wh), 0)
            from granted
            where
                granted.pod = open_to_parts.pod
                and granted.customer_id = open_to_parts.customer_id
                and granted.component = open_to_parts.part.component
                and granted.period_to >= greatest(open_to_parts.year_start, open_to_parts.offer_start)
                and granted.period_to < open_to_parts.first_day
        ) as earlier_wh
    from open_to_parts
    where open_wh > 0
    window in_segment as (partition by segment_id, part.number)
),

wanted as (
    select
        *,
        case
            when part.share is not null then share_of(segment_wh, as_ratio(agreed(part.share, terms, 1)))
            when part.tier is not null then in_tier(segment_wh, part.tier, terms, months_numerator, months_denominator)
            else least(segment_wh, greatest(coalesce(agreed_wh(part.allowance_kwh, terms) - earlier_wh, segment_wh), 0))
        end::bigint as part_wh
    from summed
),

sliced as (
    select
        *,
        slice_of(part_wh, through_wh - open_wh, through_wh, segment_wh) as wanted_wh
    from wanted
),

taken as (
    select
        *,
        sum(wanted_wh) over (partition by segment_id, band order by part.number)::bigint as wanted_through_wh,
        least(wanted_through_wh, energy_wh) as taken_through_wh,
        least(wanted_through_wh - wanted_wh, energy_wh) as taken_before_wh,
        taken_through_wh - taken_before_wh as taken_wh
    from sliced
)

select
    segment_id,
    span_id,
    first_day,
    final_day,
    band,
    position,
    source,
    index_from,
    index_to,
    loss_e6,
    losses,
    whole_units,
    estimated,
    index_factor_e4,
    floor_e7,
    cap_e7,
    part.number as part_number,
    part.component,
    part.description,
    if(part.is_indexed, index_kind, 'none') as index_kind,
    as_price(agreed(part.before_losses, terms, 1)) as before_losses_e7,
    as_price(agreed(part.after_losses, terms, 1)) as after_losses_e7,
    taken_wh as energy_wh,
    rounded_wh(taken_through_wh, whole_kwh) - rounded_wh(taken_before_wh, whole_kwh) as billed_wh,
    divide(open_cost * taken_wh, open_wh) as market_cost
from taken
where taken_wh > 0
