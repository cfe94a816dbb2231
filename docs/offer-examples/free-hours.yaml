# Free from midnight to three, up to 1,700 kWh a year unless the contract says otherwise.
name: Luce Notte
source: a made-up offer
terms: {free_kwh: 1700}
formulations: [mono, bands]
own_bands:
  notte: [{from: 0, to: 3}]
energy:
  - index: none
    after_losses: {F0: 0.15, F1: 0.16, F2: 0.15, F3: 0.14}
    parts: [{name: free, description: Ore gratuite, band: notte, allowance_kwh: term_free_kwh, after_losses: 0}]
pass_through: [cdispd]
