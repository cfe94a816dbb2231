-- A row for each contract row in each month to bill, with its class and its share of the month.
-- It is cut on each day on which one of the offer's limits starts or stops holding, so that each span has one set of
-- charges.
with due as (
    select
        point_months.pm_id,
        point_months.month,
        contracts.*,
        case
            when offers.cuts is null then [supplied_days.first_day]
            else list_sort(list_distinct([supplied_days.first_day] || list_filter(
                list_transform(offers.cuts, lambda cut: day_of_cut(cut, contracts.activated_on)),
                lambda day: day between supplied_days.first_day and supplied_days.final_day
            )))
        end as first_days,
        supplied_days.final_day
    from point_months
    inner join supplied_days on point_months.pod = supplied_days.pod and point_months.month = supplied_days.month
    inner join contracts on supplied_days.pod = contracts.pod and supplied_days.contract_start = contracts.start_date
    left join offers on contracts.offer = offers.offer
    anti join deferrals on point_months.pm_id = deferrals.pm_id and supplied_days.customer_id = deferrals.customer_id
),

pieces as (
    select
        * exclude (first_days, final_day),
        unnest(first_days) as first_day,
        coalesce(unnest(first_days[2:]) - 1, due.final_day) as final_day
    from due
),

classed as (
    select
        pieces.*,
        days_from_to(pieces.first_day, pieces.final_day) as day_count,
        dayofmonth(last_day(pieces.month))::integer as month_days,
        pieces.supply_start <= pieces.month and pieces.supply_end >= last_day(pieces.month) as supplies_whole_month,
        tariff_class_of(pieces."use", pieces.voltage, pieces.power_kw, pieces.available_kw, month_rules) as tariff_class
    from pieces
    inner join month_rules on pieces.month = month_rules.month
)

select
    row_number() over ()::integer as span_id,
    classed.* replace (coalesce(classed.vat_rate, class_terms.vat_rate) as vat_rate),
    class_terms.loss_e6,
    class_terms.loss_is_provisional,
    -- A whole month is a twelfth of a year, shared among its rows by days; a part month is days / 365.
    classed.day_count * if(classed.supplies_whole_month, 1, 12) as months_numerator,
    if(classed.supplies_whole_month, classed.month_days, 365) as months_denominator
from classed
left join class_terms on classed.month = class_terms.month and classed.tariff_class = class_terms.tariff_class
