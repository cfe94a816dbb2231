-- A row for each contract row in each month to bill, with its class and its share of the month.
with due as (
    select
        point_months.pm_id,
        point_months.month,
        supplied_days.first_day,
        supplied_days.final_day,
        days_from_to(supplied_days.first_day, supplied_days.final_day) as day_count,
        dayofmonth(last_day(point_months.month))::integer as month_days,
        contracts.*,
        contracts.supply_start <= point_months.month and contracts.supply_end >= last_day(point_months.month)
            as supplies_whole_month,
        tariff_class_of(contracts."use", contracts.voltage, contracts.power_kw, contracts.available_kw, month_rules)
            as tariff_class
    from point_months
    inner join supplied_days on point_months.pod = supplied_days.pod and point_months.month = supplied_days.month
    inner join contracts on supplied_days.pod = contracts.pod and supplied_days.contract_start = contracts.start_date
    inner join month_rules on point_months.month = month_rules.month
    anti join deferrals on point_months.pm_id = deferrals.pm_id and supplied_days.customer_id = deferrals.customer_id
)

select
    row_number() over ()::integer as span_id,
    due.* replace (coalesce(due.vat_rate, class_terms.vat_rate) as vat_rate),
    class_terms.loss_e6,
    -- A whole month is a twelfth of a year, shared among its rows by days; a part month is days / 365.
    due.day_count * if(due.supplies_whole_month, 1, 12) as months_numerator,
    if(due.supplies_whole_month, due.month_days, 365) as months_denominator
from due
left join class_terms on due.month = class_terms.month and due.tariff_class = class_terms.tariff_class
