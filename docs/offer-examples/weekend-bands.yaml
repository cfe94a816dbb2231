# Bands of its own, each with its month's mean index.
name: Luce Weekend
source: a made-up offer
formulations: [own]
own_bands:
  weekend: [{days: [sat, sun, holiday]}]
  sera: [{from: 19, to: 24}]
  giorno: [{}]
energy:
  - {index: monthly, after_losses: {weekend: 0, sera: 0.01, giorno: 0.03}}
pass_through: [cdispd]
