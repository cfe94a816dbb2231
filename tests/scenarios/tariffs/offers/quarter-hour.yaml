name: quarter-hour
source: made up for the tests
formulations: [mono]
energy:
  - {index: quarter_hourly}
