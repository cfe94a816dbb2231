name: Fixed price for households
source: the prices on three Octopus bills of 2026
formulations: [mono]
losses: own_line
whole_units: true
energy:
  - {index: none, before_losses: 0.09}
pass_through: [dispatching, capacity_monthly, dispbt]
charges:
  - {component: sales_fee, description: Commercializzazione, price: 6, unit: EUR/month}
