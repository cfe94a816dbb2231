-- A row for each hour of the run's months: its instant, band and price.
select * exclude (clock_hour) from index_hours semi join run_months using (month)
