"""The steps of a load, in order.

1. `listing` finds the files, and in the inbox `finished_copies` leaves out those still being written.
2. `unpacking` turns a file into its documents.
3. `parsing` makes each an `arrival` with rows, unless `earlier_loads` knows it. `repeats` keeps one row a day.
4. `crosschecks` and `contract_screening` judge what one document cannot show.
5. `storing` writes the rows and commits them.
"""
