"""The kinds of file that can be loaded, a module for each.

A module lists what it reads in `FORMATS`, as `TableFormat` or `XmlFormat`, and is found without being named elsewhere.
"""
