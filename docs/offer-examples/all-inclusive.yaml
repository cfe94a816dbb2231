# 564 EUR a year for 800 kWh and 0.30 for each kWh more or less, which is 324 a year and 0.30 a kWh.
name: Luce Tutto Compreso
source: a made-up offer
formulations: [mono]
all_inclusive: true
energy:
  - {index: none, after_losses: 0.30}
charges:
  - {component: subscription, description: Abbonamento, price: 324, unit: EUR/year}
instalment: {eur: 47, vat_included: false}
