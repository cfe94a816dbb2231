-- Deposits.

-- Whether a contract row is one on which a deposit is held.
create or replace macro bears_deposit(payment, deposit_eur) as
coalesce(payment != 'sdd', false) or coalesce(getvariable('deposit_with_direct_debit') and deposit_eur > 0, false);

-- Simple interest, from the sum over the days of each day's yearly rate.
create or replace macro interest_on(amount_eur, percent_days) as
to_eur(divide(as_cents(amount_eur)::hugeint * scaled(percent_days, 10000), 365 * 100 * 10000)::bigint);
