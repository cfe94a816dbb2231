name: f23-by-hours
source: made up for the tests
formulations: [two_bands]
f23: hours
energy:
  - {index: monthly}
