# Half of the energy is fixed and half follows the hourly index.
name: Luce Metà e Metà
source: a made-up offer
formulations: [bands, mono]
energy:
  - index: hourly
    before_losses: 0.01
    parts: [{name: fixed, description: Energia a prezzo fisso, share: 0.5, before_losses: 0.13}]
losses: own_line
pass_through: [cdispd]
