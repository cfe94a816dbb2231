# The mean of the calendar quarter; with an option, that of the two months before the current two.
name: Luce Trimestre
source: a made-up offer
formulations: [mono]
energy:
  - {index: quarterly}
  - {index: two_monthly, lag_months: 2, when: {option: in_arrears}}
pass_through: [cdispd]
