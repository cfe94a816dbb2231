-- A withdrawn row that was current when the file `later_id` came, and that no file before it repeats.
select pod from withdrawn_contracts
where heir_id is null and getvariable('later_id') between source_id and stood_until_id
order by pod
limit 1
