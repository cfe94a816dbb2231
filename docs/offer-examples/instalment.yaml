# The same amount each month, which each contract must give, settled once a year.
name: Luce Rata Costante
source: a made-up offer
terms: {instalment: null}
formulations: [mono]
energy:
  - {index: none, after_losses: 0.15}
pass_through: [cdispd]
instalment: {eur: term_instalment}
