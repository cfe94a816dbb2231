# The twelfth month is free, taxes included.
name: Luce Mese Gratis
source: a made-up offer
formulations: [mono]
energy:
  - {index: none, after_losses: 0.15}
pass_through: [cdispd]
charges:
  - {component: free_month, description: Mese gratis, price: -100, unit: percent, of: [sales, network, system, excise],
     after_vat: true, when: {months: 12}}
