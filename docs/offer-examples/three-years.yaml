# Fixed for three years with an exit fee that falls, then indexed; a service that runs for 24 months.
name: Luce Tre Anni
source: a made-up offer
formulations: [mono]
energy:
  - {index: none, after_losses: 0.14}
  - {from_month: 37, index: monthly, after_losses: 0.0165}
pass_through: [cdispd]
charges:
  - {component: exit_fee, description: Recesso anticipato, price: 150, unit: EUR, due: exit, when: {months: 1-12}}
  - {component: exit_fee, description: Recesso anticipato, price: 100, unit: EUR, due: exit, when: {months: 13-24}}
  - {component: exit_fee, description: Recesso anticipato, price: 50, unit: EUR, due: exit, when: {months: 25-36}}
  - {component: exit_fee, description: Recesso anticipato, price: 0, unit: EUR, due: exit, when: {option: no_exit_fee}}
  - {component: assistance, description: Assistenza casa, price: 4.90, unit: EUR/month, section: services,
     when: {option: assistance}, term_months: 24, renews: false}
