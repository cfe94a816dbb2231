# The index weighted by consumption; without a curve, its mean times a factor.
name: Luce Ponderata
source: a made-up offer
formulations: [bands, mono]
energy:
  - {index: hourly, factor_without_curve: {F0: 1.15, all: 1.059}}
pass_through: [cdispd]
