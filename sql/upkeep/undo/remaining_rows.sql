-- A part without the rows of the withdrawn sources.
select * from rewritten -- noqa: AM04
where source_id not in (select withdrawn_sources.source_id from withdrawn_sources)
