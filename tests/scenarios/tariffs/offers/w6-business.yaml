name: Band prices, with dispatching item by item
source: the prices on an Edison bill of March 2026
formulations: [bands]
losses: own_line
whole_units: true
energy:
  - {index: none, before_losses: {F1: 0.14731, F2: 0.1582, F3: 0.14238, F0: 0}}  # the bill has no mono price
pass_through: [capacity_hourly, last_resort]
charges:
  - {component: aggregation, description: Aggregazione delle misure, price: 0.007, unit: EUR/month}
  - {component: resources, description: Risorse di mercato, price: 0.002477, unit: EUR/kWh_with_losses}
  - {component: terna, description: Funzionamento di Terna, price: 0.000652, unit: EUR/kWh_with_losses}
  - {component: interruptibility, description: Interrompibilità, price: 0.002695, unit: EUR/kWh_with_losses}
  - {component: essential_units, description: Unità essenziali, price: 0.003166, unit: EUR/kWh_with_losses}
  - {component: other_items, description: Altre partite, price: 0.001486, unit: EUR/kWh_with_losses}
  - {component: wind, description: Modulazione eolica, price: 0.000183, unit: EUR/kWh_with_losses}
