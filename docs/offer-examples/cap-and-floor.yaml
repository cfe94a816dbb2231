# The index counts for at most 0.133 EUR/kWh in the first year, and never for less than 0.10.
name: Luce Protetta
source: a made-up offer
formulations: [mono, bands]
energy:
  - {index: monthly, after_losses: 0.02, floor: 0.10, cap: 0.133}
  - {from_month: 13, index: monthly, after_losses: 0.02, floor: 0.10}
pass_through: [cdispd]
