name: whole-units
source: made up for the tests
formulations: [bands]
losses: own_line
whole_units: true
energy:
  - {index: monthly, before_losses: 0.01}
pass_through: [dispatching]
