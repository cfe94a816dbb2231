-- What arrived or was withdrawn for each point since the oldest baseline, and the days that it bears on.
-- The `new_*` views hold only the files that came after that baseline.
with changed_points as (
    select distinct pod from lake_contracts semi join new_sources using (source_id)
),

contract_versions as (
    select
        pod,
        bucket,
        start_date,
        source_id,
        coalesce(end_date, far_future()) as final_day,
        struct_pack(
            cancelled, customer_id, offer, "use", power_kw, area, formulation, voltage, available_kw, power_basis,
            options, payment, paperless, vat_rate, last_resort, annual_kwh, activated_on, meter_replaced_on,
            social_bonus, split_payment, deposit_eur, vat_nature, excise_exemption, tv_licence, social_bonus_from,
            social_bonus_to, term_values := lake_contracts.terms
        ) as terms
    from lake_contracts
    semi join changed_points using (pod)
),

-- A row changes the closing of the one before it, and the deposit and the phases of those after it.
contract_changes as (
    select
        pod,
        bucket,
        source_id,
        case
            when coalesce(terms != lag(terms) over versions, true) then start_date - 1
            when final_day != lag(final_day) over versions then least(final_day, lag(final_day) over versions)
        end as first_day
    from contract_versions
    window versions as (partition by pod, start_date order by source_id)
),

changes as (
    select
        pod,
        bucket,
        source_id,
        first_day,
        far_future() as final_day,
        'contract' as kind
    from contract_changes
    where first_day is not null
    union all
    select
        pod,
        bucket,
        source_id,
        min(billed_until) over (partition by pod),
        far_future(),
        'contract'
    from lake_opening_balances
    union all
    select
        pod,
        bucket,
        source_id,
        due_day as first_day,
        due_day as final_day,
        'charges'
    from charges
    union all
    select
        pod,
        bucket,
        source_id,
        min(day),
        max(day),
        'curves'
    from new_curves
    group by pod, bucket, source_id, month_of(day)
    union all
    select
        pod,
        bucket,
        source_id,
        min(day),
        max(day),
        'readings'
    from new_registers
    group by pod, bucket, source_id, month_of(day)
    union all
    select
        pod,
        bucket,
        source_id,
        first_day,
        day,
        'readings'
    from new_consumptions
    union all
    select
        pod,
        bucket,
        source_id,
        first_day,
        day,
        'readings'
    from new_cancellations
    union all
    select
        pod,
        bucket,
        source_id,
        first_day,
        final_day,
        kind
    from lake_reopenings
)

select
    changes.pod,
    changes.bucket,
    changes.kind,
    changes.first_day,
    changes.final_day,
    new_sources.commit_seq
from changes
inner join new_sources on changes.source_id = new_sources.source_id
union all
-- An invoice to be reissued is newer than any baseline, until that is done.
select distinct
    pod,
    bucket_of(pod),
    'reissue',
    supply_month as first_day,
    supply_month as final_day,
    highest_bigint()
from reissued_lines
