name: Any fixed price, billed every two months
source: made up for the tests
formulations: [mono]
energy:
  - {index: none, after_losses: 0.3}
billing_months: 2
