"""Comparing someone else's invoices with ours: reading theirs, finding the differences, and the page."""
