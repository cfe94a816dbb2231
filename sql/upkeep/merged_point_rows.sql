-- The rows of the parts being merged, in the order that lets a shard skip the other shards' points.
select * from merging -- noqa: AM04
order by bucket, columns('^(pod|day|start_date|source_id)$')
