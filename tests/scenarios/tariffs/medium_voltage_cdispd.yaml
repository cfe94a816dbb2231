rates:
  cdispd:
    - {classes: [MT], from: 2026-07, to: 2026-07, value: 0.03, source: made up for the tests}
