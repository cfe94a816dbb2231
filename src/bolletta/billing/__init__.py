"""Planning, computing and issuing a run. The billing logic itself is in `sql/`."""
