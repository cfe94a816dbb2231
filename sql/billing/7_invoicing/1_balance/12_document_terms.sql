-- materialized: view
-- The terms of every document of the run.
from invoice_terms
union all by name
from reissued_terms
