# Fees, bonuses and discounts of every kind.
name: Luce Sconti
source: a made-up offer
terms: {friends_credit: 0}
formulations: [bands, mono]
energy:
  - {index: none, after_losses: 0.20}
pass_through: [cdispd]
charges:
  - {component: activation, description: Attivazione, price: 25, unit: EUR}
  # Of the rows with one component, the last that holds is billed.
  - {component: sales_fee, description: Commercializzazione, price: 3.90, unit: EUR/month}
  - {component: sales_fee, description: Commercializzazione, price: 6.90, unit: EUR/month, when: {power_kw: {above: 3}}}
  - {component: sales_fee, description: Commercializzazione, price: 0, unit: EUR/month, when: {months: 1-2}}
  - {component: welcome, description: Sconto di benvenuto, price: -5, unit: percent, when: {months: 1-12}}
  - {component: loyalty, description: Bonus fedeltà, price: -4, unit: EUR/month, when: {months: 3-, paperless: true}}
  - {component: summer, description: Sconto estivo, price: -0.02, unit: EUR/kWh, band: F3, when: {calendar_months: 8}}
  - {component: volume, description: Sconto quantità, price: -0.01, unit: EUR/kWh, kwh: {above: 2400, per: year}}
  - {component: waiting, description: Bonus in attesa dell'auto, price: -20, unit: EUR/month, after_vat: true,
     when: {option: awaiting_car, months: 1-6}}
  - {component: friends, description: Porta un amico, price: -term_friends_credit, unit: EUR/month, after_vat: true}
