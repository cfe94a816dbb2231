"""Tables for people and programs, read from the runs and the lake."""
