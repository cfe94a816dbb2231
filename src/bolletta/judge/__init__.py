"""Great Expectations, in a process of its own: importing it takes seconds, which can pass while DuckDB works."""
