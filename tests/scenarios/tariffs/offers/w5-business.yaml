name: Band prices for businesses
source: the prices on an Enel bill of July 2024
formulations: [bands]
losses: own_line
whole_units: true
energy:
  - {index: none, before_losses: {F1: 0.11414, F2: 0.1361, F3: 0.11024, F0: 0}}  # the bill has no mono price
pass_through: [dispatching, capacity_hourly, last_resort]
