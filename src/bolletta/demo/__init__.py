"""A made-up retailer, from its files to its bills."""
