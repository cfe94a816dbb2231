# Fixed up to a monthly threshold that the customer picks, indexed above it; a bonus in six named months.
name: Luce Ibrida
source: a made-up offer
terms: {threshold: 100}
formulations: [mono]
energy:
  - index: monthly
    after_losses: 0.02
    parts:
      - {name: fixed, description: Energia a prezzo fisso, kwh: {up_to: term_threshold, per: month}, after_losses: 0.11}
pass_through: [cdispd]
charges:
  - {component: bonus, description: Bonus fedeltà, price: -10, unit: EUR, when: {months: [1-3, 13-15]}}
