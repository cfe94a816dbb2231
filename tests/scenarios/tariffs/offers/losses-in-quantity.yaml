name: losses-in-quantity
source: made up for the tests
formulations: [bands]
losses: in_quantity
energy:
  - {index: monthly, before_losses: 0.01}
pass_through: [dispatching]
