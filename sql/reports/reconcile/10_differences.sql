-- What `reconcile` prints. `figure` is the first that differs of total, net, VAT, the sections and kWh;
-- the difference is theirs less ours.
select
    row_number() over (order by findings.place asc, abs(explained.difference_eur) desc, explained.pod asc) as place,
    explained.pod,
    explained.offer,
    explained.figure,
    explained.their_eur,
    explained.our_eur,
    if(explained.figure = 'kwh', null, explained.difference_eur) as difference_eur,
    explained.their_kwh,
    explained.our_kwh,
    explained.cause,
    concat_ws('; ', explained.pattern, explained.particulars) as detail
from explained
inner join findings on explained.pattern = findings.pattern and explained.offer is not distinct from findings.offer
