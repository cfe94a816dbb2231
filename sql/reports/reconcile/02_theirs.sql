-- What they billed each point. Of total, net and VAT, any two give the third.
-- A table's period picks the months of our lines, unless our invoices of the month are for those same months.
with sums as (
    select
        pod,
        count(*) as row_count,
        min(period_from) as period_from,
        max(period_to) as period_to,
        bool_and(not is_einvoice and period_from is not null) as states_period,
        whole_sum(kwh) as kwh,
        whole_sum(coalesce(total_eur, net_eur + vat_eur)) as total_eur,
        whole_sum(coalesce(net_eur, total_eur - vat_eur)) as net_eur,
        whole_sum(coalesce(vat_eur, total_eur - net_eur)) as vat_eur,
        whole_sum(sales_eur) as sales_eur,
        whole_sum(network_eur) as network_eur,
        whole_sum(system_eur) as system_eur,
        whole_sum(coalesce(network_and_system_eur, network_eur + system_eur)) as network_and_system_eur,
        whole_sum(excise_eur) as excise_eur
    from their_month
    where belongs
    group by pod
),

invoiced as (
    select
        pod,
        month_of(min(period_from)) as first_month,
        month_of(max(period_to)) as final_month
    from run_invoices
    where billing_month = getvariable('billing_month')
    group by pod
)

select
    sums.* exclude (states_period) replace (
        if(sums.network_eur + sums.system_eur is null, sums.network_and_system_eur, null) as network_and_system_eur
    ),
    sums.states_period and (
        month_of(sums.period_from) is distinct from invoiced.first_month
        or month_of(sums.period_to) is distinct from invoiced.final_month
    ) as goes_by_period
from sums
left join invoiced on sums.pod = invoiced.pod
