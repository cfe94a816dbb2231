-- The differences by cause and offer, largest first, each with its largest points.
select
    row_number() over (order by sum(abs(difference_eur)) desc, count(*) desc, pattern asc, offer asc) as place,
    cause,
    offer,
    pattern,
    count(*) as point_count,
    sum(difference_eur) as difference_eur,
    sum(greatest(difference_eur, 0)) as higher_eur,
    sum(greatest(-difference_eur, 0)) as lower_eur,
    arg_max(
        struct_pack(pod, figure, their_eur, our_eur, difference_eur, their_kwh, our_kwh, particulars),
        abs(difference_eur),
        10
    ) as examples
from explained
group by cause, offer, pattern
