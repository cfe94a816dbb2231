name: capacity-by-the-hour
source: made up for the tests
formulations: [mono]
energy:
  - {index: none, after_losses: 0.1}
pass_through: [capacity_hourly]
