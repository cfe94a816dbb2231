# New prices from a date for every customer, and the seller's own value of a regulated rate.
name: Luce Listino
source: a made-up offer
formulations: [mono]
energy:
  - {index: none, after_losses: 0.15}
  - {index: none, after_losses: 0.17, when: {from: 2026-08-11}}
pass_through: [cdispd]
rates:
  cdispd: [{from: 2026-08, to: 2026-08, value: 0.025}]
charges:
  - {component: sales_fee, description: Commercializzazione, price: 96, unit: EUR/year}
  - {component: sales_fee, description: Commercializzazione, price: 120, unit: EUR/year, when: {from: 2026-09}}
