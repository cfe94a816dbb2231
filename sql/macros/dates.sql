-- Days and months.

create or replace macro month_of(day) as date_trunc('month', day)::date;

create or replace macro add_months(day, months) as (day + to_months(months::integer))::date;

create or replace macro days_from_to(first_day, final_day) as (final_day - first_day + 1)::integer;

create or replace macro hours_in_day(day) as
case
    when isodow(day) = 7 and dayofmonth(day) >= 25 and month(day) = 3 then 23
    when isodow(day) = 7 and dayofmonth(day) >= 25 and month(day) = 10 then 25
    else 24
end;

create or replace macro months_from_to(first_month, final_month) as
generate_series(month_of(first_month), month_of(final_month), interval 1 month)::date[];

-- Stands for "no end" and still survives date arithmetic.
create or replace macro far_future() as date '2999-12-31';
