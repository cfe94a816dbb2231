# F3 apart from F1 and F2, or F2 apart from the rest. It has no price for a single register.
name: Luce Giorno e Notte
source: a made-up offer
formulations: [f3_f12, f2_f13]
energy:
  - {index: monthly, after_losses: {F3: 0.01, F12: 0.02, F2: 0.03, F13: 0.015}}
pass_through: [cdispd]
