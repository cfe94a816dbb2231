name: Fix Business Adagio
source: Duferco Energia, Fix Business Adagio, October 2025
sold: {from: 2025-10-01, to: 2025-10-31}
eligibility: {uses: [business], voltages: [BT]}

formulations: [bands, peak_offpeak, mono]
energy:
  - index: none
    after_losses: {F1: 0.15048, F2: 0.16093, F3: 0.13585, peak: 0.15235, offpeak: 0.14289, F0: 0.15070}
  - from_month: 13
    index: hourly
    after_losses: 0.0132  # P0 of 0.15070 less PUN0 of 0.13750
    formulation: mono

pass_through: [dispatching, capacity_hourly, last_resort]
charges:
  - {component: sales_fee, description: Commercializzazione e vendita (QCV), price: 180, unit: EUR/year}
  - {component: aggregation, description: Aggregazione delle misure, price: 0.084, unit: EUR/year, when: {curve: true}}
deposit: {}  # asked for, but no amount is printed
