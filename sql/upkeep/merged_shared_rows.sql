-- The rows of the parts being merged, for a dataset that has no points.
select * from merging -- noqa: AM04
order by all
