-- A month whose shared inputs differ from those of a draft. The profile of an area without a point is no input.
select month
from fingerprints
full outer join drafted_fingerprints using (month, cause, key)
where
    fingerprints.fingerprint is distinct from drafted_fingerprints.fingerprint
    and (cause != 'profile' or key = '' or key in (select lake_contracts.area from lake_contracts))
order by month
limit 1
