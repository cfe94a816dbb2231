"""The reader of tables in CSV, Excel or JSON. It knows no format: it is given their layouts."""
