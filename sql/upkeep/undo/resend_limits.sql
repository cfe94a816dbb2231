-- What today's contract says that a resend cannot carry, since the amounts stay as they were issued.
with standing as (
    select
        start_date,
        customer_id,
        split_payment,
        source_id
    from lake_contracts
    where pod = getvariable('pod')
    qualify row_number() over (partition by start_date order by source_id desc) = 1 and cancelled is not true
),

newest as (
    select arg_max(coalesce(split_payment, false), (source_id, start_date)) as split_payment
    from standing
    where customer_id = getvariable('customer_id')
)

select
    if(
        split_payment is null,
        'the point has no contract with ' || getvariable('customer_id')
        || ' now, so the e-invoice takes the last data loaded under that customer_id',
        'split_payment has changed'
    ) || '. A resend changes no amount and no customer_id: that takes `bolletta reissue`' as note
from newest
where split_payment is distinct from getvariable('split_payment')
