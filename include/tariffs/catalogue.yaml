# Every regulated rate, in the order of the bill. Values are under rates/.
#
# An entry with a `section` is a charge: its quantity follows from its unit, or from `measure`.
#   classes       who owes it; any other class is not missing a rate
#   pass_through  billed only under an offer that lists this name
#   stands_for    a grouped total, billed in place of these rates when one of them has no value, or it is your own
#   optional      exists in some months only, so no value means no charge, and none is carried forward
#   monthly       set month by month; the others change by the quarter or the year
#   yearly        due every year, and set for the whole of it
#   at_most       bolletta's own limit, which tells a year's amount from a day's or an instalment
#   seasonal      a new value is compared with that of a year before, not with the last one
#   rare          few offers pass it on, so it is shown as missing only where a contract needs it
catalogue:
  loss_factor: {description: Perdite di rete, unit: ratio, classes: [ALL]}
  vat: {description: IVA, unit: ratio, classes: [ALL]}
  tv_licence: {description: Canone di abbonamento alla televisione, unit: EUR, classes: [TD_RESIDENT], optional: true,
               yearly: true, at_most: 30}
  social_bonus.one_off: {description: Contributo straordinario, unit: EUR, classes: [TD], optional: true}

  dispatching: {description: Dispacciamento, unit: EUR/kWh, classes: [ALL], section: sales, pass_through: [dispatching]}
  msd: {description: "Dispacciamento, approvvigionamento delle risorse", unit: EUR/kWh, classes: [ALL],
        section: sales, pass_through: [dispatching_parts, msd], rare: true}
  modeol: {description: "Dispacciamento, modulazione della produzione eolica", unit: EUR/kWh, classes: [ALL],
           section: sales, pass_through: [dispatching_parts, modeol], rare: true}
  uniess: {description: "Dispacciamento, unità essenziali", unit: EUR/kWh, classes: [ALL],
           section: sales, pass_through: [dispatching_parts, uniess], rare: true}
  terna: {description: "Dispacciamento, funzionamento di Terna", unit: EUR/kWh, classes: [ALL],
          section: sales, pass_through: [dispatching_parts, terna], rare: true}
  capprod: {description: "Dispacciamento, capacità produttiva", unit: EUR/kWh, classes: [ALL],
            section: sales, pass_through: [dispatching_parts, capprod], rare: true}
  interr: {description: "Dispacciamento, interrompibilità", unit: EUR/kWh, classes: [ALL],
           section: sales, pass_through: [dispatching_parts, interr], rare: true}
  pd: {description: Prezzo dispacciamento (PD), unit: EUR/kWh, classes: [ALL], section: sales, pass_through: [pd],
       rare: true}
  cdispd: {description: Dispacciamento e capacità (CDISPD), unit: EUR/kWh, classes: [ALL], section: sales,
           pass_through: [cdispd], monthly: true,
           seasonal: true}
  capacity.peak: {description: "Mercato della capacità, ore di picco", unit: EUR/kWh, classes: [ALL], section: sales,
                  pass_through: [capacity_hourly], measure: capacity_peak}
  capacity.offpeak: {description: "Mercato della capacità, altre ore", unit: EUR/kWh, classes: [ALL], section: sales,
                     pass_through: [capacity_hourly], measure: capacity_offpeak}
  capacity.monthly: {description: Mercato della capacità, unit: EUR/kWh, classes: [ALL], section: sales,
                     pass_through: [capacity_monthly], monthly: true, seasonal: true}
  capacity.protected: {description: "Mercato della capacità, come in maggior tutela", unit: EUR/kWh, classes: [ALL],
                       section: sales, pass_through: [capacity_protected], seasonal: true, rare: true}
  dispbt: {description: Componente di dispacciamento DispBT, unit: EUR/year, classes: [ALL], section: sales,
           pass_through: [dispbt, last_resort], last_resort: protected}
  gradual_recovery: {description: Reintegrazione oneri tutele graduali, unit: EUR/kWh, classes: [ALL], section: sales,
                     pass_through: [last_resort, recovery, gradual_recovery], last_resort: gradual}
  safeguard_recovery: {description: Reintegrazione oneri salvaguardia, unit: EUR/kWh, classes: [ALL], section: sales,
                       pass_through: [last_resort, recovery, safeguard_recovery], last_resort: safeguard}
  pcv: {description: Commercializzazione (PCV), unit: EUR/year, classes: [ALL], section: sales, pass_through: [pcv],
        rare: true}
  ppe: {description: Perequazione dell'energia (PPE), unit: EUR/kWh, classes: [ALL], section: sales, pass_through: [ppe],
        rare: true}

  sigma1: {description: "Trasporto e contatore, quota fissa", unit: EUR/year, classes: [TD], section: network}
  sigma2: {description: "Trasporto e contatore, quota potenza", unit: EUR/kW/year, classes: [TD], section: network}
  sigma3: {description: "Trasporto e contatore, quota energia", unit: EUR/kWh, classes: [TD], section: network}
  distribution.fixed: {description: "Distribuzione, quota fissa", unit: EUR/year, classes: [BUSINESS], section: network}
  distribution.power: {description: "Distribuzione, quota potenza", unit: EUR/kW/year, classes: [BUSINESS],
                       section: network}
  distribution.energy: {description: "Distribuzione, quota energia", unit: EUR/kWh, classes: [BUSINESS],
                        section: network}
  transmission: {description: Trasmissione, unit: EUR/kWh, classes: [BUSINESS], section: network}
  metering: {description: Misura, unit: EUR/year, classes: [BUSINESS], section: network}
  network_total.fixed: {description: "Trasporto e contatore, quota fissa", unit: EUR/year, classes: [BUSINESS],
                        section: network, stands_for: [distribution.fixed, metering]}
  network_total.power: {description: "Trasporto e contatore, quota potenza", unit: EUR/kW/year, classes: [BUSINESS],
                        section: network, stands_for: [distribution.power]}
  network_total.energy: {description: "Trasporto e contatore, quota energia", unit: EUR/kWh, classes: [BUSINESS],
                         section: network, stands_for: [distribution.energy, transmission]}
  uc3: {description: Perequazione (UC3), unit: EUR/kWh, classes: [ALL], section: network}
  uc6.fixed: {description: "Qualità (UC6), quota fissa", unit: EUR/year, classes: [BUSINESS], section: network}
  uc6.power: {description: "Qualità (UC6), quota potenza", unit: EUR/kW/year, classes: [TD], section: network}
  uc6.energy: {description: "Qualità (UC6), quota energia", unit: EUR/kWh, classes: [ALL], section: network}
  reactive.first_step: {description: Energia reattiva prelevata tra il 33% e il 75%, unit: EUR/kvarh,
                        classes: [BTA6, MT], section: network, measure: reactive_first_step, to: 2023-12}
  reactive.second_step: {description: Energia reattiva prelevata oltre il 75%, unit: EUR/kvarh, classes: [BTA6, MT],
                         section: network, measure: reactive_second_step, to: 2023-12}
  reactive.drawn: {description: Energia reattiva prelevata oltre il 33%, unit: EUR/kvarh, classes: [BTA6, MT],
                   section: network, measure: reactive_drawn, from: 2024-01}
  reactive.injected: {description: Energia reattiva immessa in F3, unit: EUR/kvarh, classes: [BTA6, MT],
                      section: network, measure: reactive_injected, from: 2023-04}

  asos.fixed: {description: "ASOS, quota fissa", unit: EUR/year, classes: [TD_NON_RESIDENT, BUSINESS], section: system}
  asos.power: {description: "ASOS, quota potenza", unit: EUR/kW/year, classes: [BUSINESS], section: system}
  asos.energy: {description: "ASOS, quota energia", unit: EUR/kWh, classes: [ALL], section: system}
  arim.fixed: {description: "ARIM, quota fissa", unit: EUR/year, classes: [BUSINESS], section: system}
  arim.power: {description: "ARIM, quota potenza", unit: EUR/kW/year, classes: [BUSINESS], section: system}
  arim.energy: {description: "ARIM, quota energia", unit: EUR/kWh, classes: [ALL], section: system}
  system_total.fixed: {description: "ASOS, ARIM e UC6, quota fissa", unit: EUR/year, classes: [BUSINESS],
                       section: system, stands_for: [asos.fixed, arim.fixed, uc6.fixed]}
  system_total.power: {description: "ASOS e ARIM, quota potenza", unit: EUR/kW/year, classes: [BUSINESS],
                       section: system, stands_for: [asos.power, arim.power]}
  system_total.energy: {description: "ASOS, ARIM, UC3 e UC6, quota energia", unit: EUR/kWh, classes: [BUSINESS],
                        section: system, stands_for: [asos.energy, arim.energy, uc3, uc6.energy]}

  excise.household: {description: Accisa, unit: EUR/kWh, classes: [TD], section: excise, measure: excise_household}
  excise.first_tier: {description: "Accisa, primo scaglione", unit: EUR/kWh, classes: [BUSINESS], section: excise,
                      measure: excise_first_tier}
  excise.second_tier: {description: "Accisa, secondo scaglione", unit: EUR/kWh, classes: [BUSINESS], section: excise,
                       measure: excise_second_tier}
  excise.flat: {description: Accisa in misura fissa, unit: EUR/month, classes: [BUSINESS], section: excise,
                measure: excise_flat}

  social_bonus.small: {description: Bonus sociale, unit: EUR/day, classes: [TD], section: other, credit: true,
                       people: [1, 2], at_most: 10}
  social_bonus.medium: {description: Bonus sociale, unit: EUR/day, classes: [TD], section: other, credit: true,
                        people: [3, 4], at_most: 10}
  social_bonus.large: {description: Bonus sociale, unit: EUR/day, classes: [TD], section: other, credit: true,
                       people: [5, 32767], at_most: 10}
  social_bonus.extra: {description: "Bonus sociale, contributo straordinario", unit: EUR/day, classes: [TD],
                       section: other, credit: true, people: [1, 32767], optional: true, at_most: 10}
