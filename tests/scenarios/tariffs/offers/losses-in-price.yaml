name: losses-in-price
source: made up for the tests
formulations: [bands]
losses: in_price
energy:
  - {index: monthly, before_losses: 0.01}
pass_through: [dispatching]
