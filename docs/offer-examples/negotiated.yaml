# Each business has its own spread and fee, and may switch to a fixed price of its own.
name: Luce Impresa su Misura
source: a made-up offer
terms: {spread: 0.015, fee: 120, fixed_price: 0.16}
formulations: [bands, mono]
energy:
  - {index: hourly, before_losses: term_spread}
  - {index: none, after_losses: term_fixed_price, when: {option: fixed}}
pass_through: [cdispd]
charges:
  - {component: sales_fee, description: Commercializzazione, price: term_fee, unit: EUR/year}
