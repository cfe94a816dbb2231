# Thresholds and terms. A value holds from its month until the next one listed.
rules:
  bta1_max_kw: [{from: 2000-01, value: 1.5, source: "SII rules for the estimated yearly spend, v4.0"}]
  bta2_max_kw: [{from: 2000-01, value: 3, source: "SII rules for the estimated yearly spend, v4.0"}]
  bta3_max_kw: [{from: 2000-01, value: 6, source: "SII rules for the estimated yearly spend, v4.0"}]
  bta4_max_kw: [{from: 2000-01, value: 10, source: "SII rules for the estimated yearly spend, v4.0"}]
  bta5_max_available_kw: [{from: 2000-01, value: 16.5, source: "SII spend rules; available power as in a Hera tariff sheet"}]
  mta1_max_available_kw: [{from: 2000-01, value: 100, source: "a 2015 tariff table"}]
  mta2_max_available_kw: [{from: 2000-01, value: 500, source: "a 2015 tariff table"}]

  excise_exempt_kwh: [{from: 2000-01, value: 150, source: "Iren bill"}]
  excise_exempt_max_kw: [{from: 2000-01, value: 3, source: "SII rules for the estimated yearly spend, v4.0"}]
  excise_clawback_from_kwh: [{from: 2000-01, value: 220, source: "Iren bill"}]
  excise_low_power_max_kw: [{from: 2000-01, value: 1.5, source: "italian-energy; lcenergia.it"}]
  excise_low_power_clawback_from_kwh: [{from: 2000-01, value: 150, source: "italian-energy; lcenergia.it"}]
  excise_first_tier_kwh: [{from: 2000-01, value: 200000, source: "Portale Offerte"}]
  excise_second_tier_kwh: [{from: 2000-01, value: 1200000, source: "Portale Offerte"}]

  reactive_free_share: [{from: 2000-01, value: 0.33, source: "Enel business bill"}]
  reactive_second_step_share: [{from: 2000-01, value: 0.75, source: "energyteam.it"}]

  capacity_peak_hours: [{from: 2000-01, value: 500, source: "Pianeta Blu and Fix Business Adagio offers"}]
  capacity_other_hours: [{from: 2000-01, value: 8260, source: "Pianeta Blu and Fix Business Adagio offers"}]
  f23_weight_of_f2: [{from: 2000-01, value: 0.46, source: "index tables of A2A, ASM and Pentacom"}]
  household_f1_share: [{from: 2000-01, value: 0.33, source: "SII rules for the estimated yearly spend, v4.0"}]
  household_f2_share: [{from: 2000-01, value: 0.31, source: "SII rules for the estimated yearly spend, v4.0"}]
  business_f1_share: [{from: 2000-01, value: 0.44, source: "SII rules for the estimated yearly spend, v4.0"}]
  business_f2_share: [{from: 2000-01, value: 0.24, source: "SII rules for the estimated yearly spend, v4.0"}]
  market_minutes:
    - {from: 2000-01, value: 60, source: GME}
    - {from: 2025-10, value: 15, source: GME}

  payment_days: [{from: 2000-01, value: 20, source: "Pianeta Blu offer"}]
  periodic_bill_days: [{from: 2000-01, value: 45, source: "TIF, as quoted in the Pianeta Blu offer"}]
  closing_bill_days_paperless: [{from: 2000-01, value: 40, source: "TIF, six weeks less 2 days (consumatore.tgcom24.it)"}]
  closing_bill_days_paper: [{from: 2000-01, value: 34, source: "TIF, six weeks less 8 days (consumatore.tgcom24.it)"}]
  prescription_months: [{from: 2000-01, value: 24, source: "globoutenti.it; nove.firenze.it"}]

  stamp_duty_eur: [{from: 2000-01, value: 2, source: "the Agenzia delle Entrate's rule, as accountants report it"}]
  stamp_duty_above_eur: [{from: 2000-01, value: 77.47, source: "the Agenzia delle Entrate's rule, as accountants report it"}]
  tv_licence_instalments: [{from: 2000-01, value: 10, source: "January to October: Acea and Octopus bills; paolosala.it"}]

# Owed for a late bill: euros, by the first day of delay that earns them.
compensation:
  source: "TIF, as quoted in the Pianeta Blu offer"
  periodic: {1: 6, 11: 8, 16: 10, 21: 12, 26: 14, 31: 16, 36: 18, 41: 20, 46: 40, 91: 60}
  closing: {1: 4, 11: 6, 21: 8, 31: 10, 41: 12, 51: 14, 61: 16, 71: 18, 81: 20, 91: 22}

# ARERA's closed list for the bands. 4 October, a civil holiday from 2026, is not on it.
holidays:
  - {day: 01-01, from_year: 2000, source: &tiv "ARERA 181/06; TIV table 6"}
  - {day: 01-06, from_year: 2000, source: *tiv}
  - {day: easter_monday, from_year: 2000, source: *tiv}
  - {day: 04-25, from_year: 2000, source: *tiv}
  - {day: 05-01, from_year: 2000, source: *tiv}
  - {day: 06-02, from_year: 2000, source: *tiv}
  - {day: 08-15, from_year: 2000, source: *tiv}
  - {day: 11-01, from_year: 2000, source: *tiv}
  - {day: 12-08, from_year: 2000, source: *tiv}
  - {day: 12-25, from_year: 2000, source: *tiv}
  - {day: 12-26, from_year: 2000, source: *tiv}

# What the charges table may name under any offer. An offer's own `items` come first.
items:
  tv_licence: {description: Canone di abbonamento alla televisione per uso privato, rate: tv_licence, vat_nature: N2.2}
  social_bonus_one_off: {description: "Bonus sociale, contributo una tantum", rate: social_bonus.one_off, credit: true}
  paperwork: {description: Gestione della pratica}
  distributor_work: {description: Prestazione del distributore}
  credit: {description: Accredito, credit: true}
  compensation: {description: Indennizzo, credit: true, vat_nature: N1}
  interest: {description: Interessi di mora, vat_nature: N1}
  cmor: {description: Corrispettivo CMOR, vat_nature: N2.2}
