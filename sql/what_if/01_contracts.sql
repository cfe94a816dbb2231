-- The point's contract rows as if it had taken another offer on the first day compared.
-- Rows that are already on that offer keep their own terms.
select
    contracts.* replace (
        offers.offer as offer,
        if(list_contains(offers.formulations, contracts.formulation), contracts.formulation, null) as formulation,
        if(contracts.offer = offers.offer, contracts.options, []) as options,
        if(
            contracts.offer = offers.offer,
            contracts.activated_on,
            greatest(contracts.supply_start, getvariable('first_month'))
        ) as activated_on
    )
from contracts
inner join offers on offers.offer = getvariable('offer')
