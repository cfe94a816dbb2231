-- The copies take the point's place.
select pod from copies
