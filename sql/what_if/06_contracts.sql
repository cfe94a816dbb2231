-- The point's contract rows for each of its copies, as if it had taken that offer on the first day compared.
-- Rows that are already on that offer keep their own terms.
select
    contracts.* replace (
        copies.pod as pod,
        offers.offer as offer,
        if(list_contains(offers.formulations, contracts.formulation), contracts.formulation, null) as formulation,
        if(contracts.offer = offers.offer, contracts.options, []) as options,
        if(contracts.offer = offers.offer, contracts.terms, null) as terms,
        if(
            contracts.offer = offers.offer,
            contracts.activated_on,
            greatest(contracts.supply_start, getvariable('first_month'))
        ) as activated_on,
        if(contracts.offer = offers.offer, contracts.offer_start, contracts.supply_start) as offer_start
    )
from contracts
cross join copies
inner join offers on copies.offer = offers.offer
