name: Luce Business Dinamico
code: 025767ESVFL01XXXXXXXXXEEDBUSV0526T
source: Argos, Luce Business Dinamico, 29 April to 11 June 2026
sold: {from: 2026-04-29, to: 2026-06-11}
eligibility: {uses: [business], voltages: [BT, MT]}

formulations: [bands, mono]
energy:
  - {index: monthly, after_losses: 0.0187}
meter_change_cutoff_day: 15
estimate_from: declared

pass_through: [cdispd]
charges:
  - {component: sales_fee, description: Commercializzazione, price: 160, unit: EUR/year}
  - {component: green, description: Opzione energia verde, price: 24, unit: EUR/year, section: services,
     when: {option: green}}
# Each job on the price list also carries the paperwork fee. One without an amount is priced by quotation.
items:
  paperwork: {description: Gestione della pratica, amount_eur: 39.80}
  suspension: {description: Sospensione per morosità, amount_eur: 27.18, adds: paperwork}
  reactivation: {description: Riattivazione dopo morosità, amount_eur: 27.18, adds: paperwork}
  meter_move: {description: Spostamento del contatore entro 10 metri, amount_eur: 222.58, adds: paperwork}
  activation: {description: Attivazione, amount_eur: 0, adds: paperwork}
  takeover: {description: Subentro senza modifiche, amount_eur: 0, adds: paperwork}
  change_of_holder: {description: Voltura, amount_eur: 0, adds: paperwork}
  meter_move_far: {description: Spostamento del contatore oltre 10 metri, adds: paperwork}
  connection: {description: Connessione alla rete, adds: paperwork}
  connection_change: {description: Modifica della connessione, adds: paperwork}
  takeover_with_changes: {description: Subentro con modifiche, adds: paperwork}
  line_move: {description: Spostamento della linea, adds: paperwork}
deposit: {eur_per_kw: 11.50}
