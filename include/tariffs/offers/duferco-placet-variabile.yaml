name: Placet Variabile Luce Business
code: 1002862 / 1003013 / 1002863
source: Duferco Energia, Placet Variabile Luce Business, September 2019
sold: {from: 2019-09-01, to: 2019-09-30}
eligibility: {uses: [business], voltages: [BT]}

formulations: [bands, two_bands, peak_offpeak, mono]
energy:
  - {index: monthly, before_losses: 0.005}
billing_months: 2
renewal: {after_months: 12, notice_months: 3}

pass_through: [dispatching, last_resort]
charges:
  - {component: sales_fee, description: Componente fissa (PFix), price: 10, unit: EUR/month}
  - {component: discount, description: Sconto per addebito diretto e bolletta elettronica, price: -6, unit: EUR/year,
     when: {payment: sdd, paperless: true}}
# The offer points to the TIV's amount; 15.50 a kW is as quoted by sostariffe.it.
deposit: {eur_per_kw: 15.50, up_to_kw: 16.5}
