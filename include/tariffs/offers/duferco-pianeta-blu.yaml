name: Pianeta Blu Luce
code: 003450ESVOLA1XX00000010068941124
source: Duferco Energia, Pianeta Blu Luce, November 2024
sold: {from: 2024-11-01, to: 2024-11-30}
eligibility: {uses: [resident, non_resident], voltages: [BT]}

formulations: [peak_offpeak]
losses: in_quantity
energy:
  - {index: hourly, formulation: peak_offpeak}

pass_through: [dispatching, capacity_hourly, dispbt]
charges:
  - {component: sales_fee, description: Commercializzazione e vendita (QCV), price: 90, unit: EUR/year}
  - {component: green, description: Energia verde, price: 36, unit: EUR/year}
  - {component: ogyre, description: Ogyre, price: 6, unit: EUR/year}
  - {component: imbalance, description: Sbilanciamento (CSV), price: 0.0044, unit: EUR/kWh}
  - {component: aggregation, description: Aggregazione delle misure, price: 0.084, unit: EUR/year, when: {curve: true}}
deposit: {eur: 25}
