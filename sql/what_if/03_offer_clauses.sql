-- A comparison is of what staying costs, even where the point's supply ends within it.
select * from offer_clauses
where due is distinct from 'exit'
