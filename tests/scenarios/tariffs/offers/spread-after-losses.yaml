name: spread-after-losses
source: made up for the tests
formulations: [mono]
losses: own_line
energy:
  - {index: monthly, index_factor: 1.05, before_losses: 0.01, after_losses: 0.02}
