-- Each point that differs, with its cause. Points with one `pattern` and offer make one finding.
with caused as (
    select
        gaps.*,
        coalesce(plain_causes.cause, constants.cause, 'unexplained') as cause,
        plain_causes.remark,
        constants.is_either,
        plain(abs(constants.constant_eur)) || ' EUR ' || if(constants.constant_eur > 0, 'more', 'less') as constant,
        coalesce(gaps.differing[1], { 'name': 'kwh', 'theirs': null, 'ours': null }) as figure
    from gaps
    inner join plain_causes on gaps.pod = plain_causes.pod
    left join constants on gaps.pod = constants.pod
)

select
    pod,
    ours.offer,
    cause,
    concat(
        case cause
            when 'only_theirs' then 'only they billed'
            when 'only_ours' then 'only we billed'
            when 'other_period' then 'another period'
            when 'other_kwh' then 'other kWh'
            when 'vat' then 'other VAT'
            when 'excise' then 'other excise'
            when 'other_sections' then 'the same sum in other sections'
            when 'per_kwh' then 'they charge ' || constant || ' a kWh'
            when 'per_month' then 'they charge ' || constant || ' a month'
            else 'no constant explains it'
        end,
        ': ' || remark,
        if(cause in ('per_kwh', 'per_month', 'unexplained'), ', in ' || section_names, null)
    ) as pattern,
    nullif(concat_ws(
        '; ',
        if(
            cause in ('other_period', 'unexplained')
            and (theirs.period_from != ours.period_from or theirs.period_to != ours.period_to),
            concat(
                'theirs ', theirs.period_from, ' to ', theirs.period_to,
                ', ours ', ours.period_from, ' to ', ours.period_to
            ),
            null
        ),
        if(theirs.row_count > 1, 'theirs is the sum of ' || theirs.row_count || ' invoices or rows', null),
        if(is_either, 'an amount a ' || if(cause = 'per_kwh', 'month', 'kWh') || ' fits as well', null),
        if(is_theirs and is_ours and has_other_kwh, 'kWh ' || signed_text(theirs.kwh - ours.kwh), null),
        if(is_theirs and is_ours, nullif(array_to_string(
            list_transform(differing[2:], lambda other: other.name || ' ' || signed_text(other.theirs - other.ours)),
            ', '
        ), ''), null)
    ), '') as particulars,
    figure.name as figure,
    figure.theirs::decimal(18, 2) as their_eur,
    figure.ours::decimal(18, 2) as our_eur,
    (coalesce(figure.theirs, 0) - coalesce(figure.ours, 0))::decimal(18, 2) as difference_eur,
    theirs.kwh::decimal(18, 3) as their_kwh,
    ours.kwh::decimal(18, 3) as our_kwh
from caused
