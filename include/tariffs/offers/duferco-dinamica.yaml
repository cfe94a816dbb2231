name: Dinamica
code: 003450ETVOL01XX00000010072010426
source: Duferco Energia, Dinamica, April 2026
sold: {from: 2026-04-01, to: 2026-04-30}
eligibility: {uses: [resident, non_resident], voltages: [BT], max_annual_kwh: 5000}

# The price is hourly, so a formulation only decides how the lines are grouped.
formulations: [mono, bands, two_bands, peak_offpeak]
energy:
  - {index: hourly}

pass_through: [cdispd]
charges:
  - {component: sales_fee, description: Commercializzazione e vendita, price: 181.23, unit: EUR/year}
  - {component: plan_change, description: Garanzia cambio piano, price: 48, unit: EUR/year, section: services,
     when: {option: plan_change}}
  - {component: ogyre, description: Opzione Ogyre, price: 6, unit: EUR/year, section: services, when: {option: ogyre}}
  - {component: green, description: Opzione verde, price: 48, unit: EUR/year, section: services, when: {option: green}}
  # The offer says that VAT is included but not at which rate: 22% is assumed.
  - {component: domustech, description: DomusTech Care, price: 84, unit: EUR/year, section: services,
     when: {option: domustech}, vat_rate: 22, vat_included: true, term_months: 12}
items:
  paperwork: {description: Gestione della pratica, amount_eur: 23}
deposit: {}  # asked for, but no amount is printed
