-- Deposits.

-- Whether a contract row is one on which a deposit is held.
create or replace macro bears_deposit(payment, deposit_eur) as
coalesce(payment != 'sdd', false) or coalesce(getvariable('deposit_with_direct_debit') and deposit_eur > 0, false);

create or replace macro cents_in(amount_eur) as scaled(amount_eur, 100);

-- Simple interest, from the sum over the days of each day's yearly rate.
create or replace macro interest_on(amount_eur, percent_days) as
to_eur(divide(cents_in(amount_eur)::hugeint * scaled(percent_days, 10000), 365 * 100 * 10000)::bigint);
