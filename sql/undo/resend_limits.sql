-- What today's contract says that a resend cannot carry, since the amounts stay as they were issued.
with newest as (
    select arg_max(coalesce(split_payment, false), (source_id, start_date)) as split_payment
    from lake_contracts
    where pod = getvariable('pod') and customer_id = getvariable('customer_id') and cancelled is not true
)

select
    if(split_payment is null, 'the point has no contract with that customer now', 'split_payment has changed')
    || ', which takes `bolletta reissue`: a resend changes no amount and no customer_id' as note
from newest
where split_payment is distinct from getvariable('split_payment')
