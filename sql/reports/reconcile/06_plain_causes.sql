-- The causes that a point shows by itself. NULL leaves it to be compared with the others on its offer.
with why_unbilled as (
    select
        pod,
        'held here: ' || string_agg(distinct reason, ', ' order by reason) as why
    from run_held
    where billing_month = getvariable('billing_month')
    group by pod
    union all
    select distinct
        pod,
        'waits here for its two-month bill'
    from run_states
    anti join run_held using (pod, run_id)
    where state = 'deferred' and supply_month = getvariable('billing_month')
    union all
    select
        pod,
        'its opening balance covers the month'
    from lake_opening_balances
    qualify
        row_number() over (partition by pod order by source_id desc) = 1
        and cancelled is not true and billed_until >= last_day(getvariable('billing_month'))
),

clues as (
    select
        gaps.*,
        (
            select min(why_unbilled.why) from why_unbilled
            where why_unbilled.pod = gaps.pod
        ) as why,
        -- Italy's rates. One of them may lead from our net amount to their total.
        list_filter([0, 4, 5, 10, 22], lambda rate: rate != ours.vat_rate and abs(
            coalesce(theirs.vat_eur, theirs.total_eur - ours.net_eur) - vat_on(ours.taxable_eur::decimal(18, 2), rate)
        ) <= 0.02)[1] as their_vat_rate,
        theirs.period_from != ours.period_from or theirs.period_to != ours.period_to as has_other_period
    from gaps
),

judged as (
    select
        *,
        case
            when not is_ours then 'only_theirs'
            when not is_theirs then 'only_ours'
            when has_other_kwh then if(has_other_period, 'other_period', 'other_kwh')
            when
                month_of(theirs.period_from) != month_of(ours.period_from) and theirs.kwh is null
                then 'other_period'
            when differs(theirs.vat_eur, ours.vat_eur) and not differs(gap_eur, 0) then 'vat'
            when theirs.net_eur is null and theirs.total_eur is not null and their_vat_rate is not null then 'vat'
            when section_names = 'excise' and abs(gap_eur - (theirs.excise_eur - ours.excise_eur)) <= 0.03 then 'excise'
            when
                theirs.excise_eur is null and section_names is null and differs(gap_eur, 0)
                and (abs(gap_eur + ours.excise_eur) <= 0.015 or abs(gap_eur - ours.exempted_eur) <= 0.015)
                then 'excise'
            when section_names is not null and not differs(gap_eur, 0) then 'other_sections'
        end as cause
    from clues
)

select
    pod,
    cause,
    case
        when cause is null and theirs.net_eur + theirs.vat_eur != theirs.total_eur and not differs(gap_eur, 0)
            then 'their total is not their net plus VAT'
        when cause = 'only_theirs' then coalesce(why, 'not billed here')
        when cause = 'vat' then 'VAT at ' || their_vat_rate || '%, ours at ' || plain(ours.vat_rate) || '%'
        when cause = 'excise' then case
            when coalesce(theirs.excise_eur = 0, abs(gap_eur + ours.excise_eur) <= 0.015) then 'they charge none'
            when abs(gap_eur - ours.exempted_eur) <= 0.015 then 'they do not exempt the first kWh'
        end
    end as remark
from judged
