# Made-up values for a month that the shipped ones do not reach.
rates:
  loss_factor: [{classes: [TD], from: 2027-01, to: 2027-01, value: 0.1, source: made up}]
  vat: [{classes: [TD], from: 2027-01, to: 2027-01, value: 0.1, source: made up}]
  cdispd: [{classes: [TD], from: 2027-01, to: 2027-01, value: 0.02, source: made up}]
  excise.household: [{classes: [TD], from: 2027-01, to: 2027-01, value: 0.02, source: made up}]
  sigma1: [{classes: [TD], from: 2027-01, to: 2027-01, value: 24, source: made up}]
  sigma2: [{classes: [TD], from: 2027-01, to: 2027-01, value: 24, source: made up}]
  sigma3: [{classes: [TD], from: 2027-01, to: 2027-01, value: 0.01, source: made up}]
  uc3: [{classes: [TD], from: 2027-01, to: 2027-01, value: 0.003, source: made up}]
  uc6.power: [{classes: [TD], from: 2027-01, to: 2027-01, value: 0.2, source: made up}]
  uc6.energy: [{classes: [TD], from: 2027-01, to: 2027-01, value: 0.0001, source: made up}]
  asos.energy: [{classes: [TD], from: 2027-01, to: 2027-01, value: 0.03, source: made up}]
  arim.energy: [{classes: [TD], from: 2027-01, to: 2027-01, value: 0.002, source: made up}]
