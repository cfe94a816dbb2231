name: losses-own-line
source: made up for the tests
formulations: [bands]
losses: own_line
energy:
  - {index: monthly, before_losses: 0.01}
pass_through: [dispatching]
