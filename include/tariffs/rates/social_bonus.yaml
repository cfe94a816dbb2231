# The social bonus for economic hardship, as amounts to credit.
# docs/tariffs.md describes the format and the sources.
rates:
  social_bonus.extra:
    - {classes: [TD], from: 2025-04, to: 2025-07, value: 1.64, source: "ilgiornale.it"}
  social_bonus.large:
    - {classes: [TD], from: 2024-01, to: 2024-12, value: 0.55, source: "press reports",
       derived: "the yearly bonus over the days of the year"}
    - {classes: [TD], from: 2025-01, to: 2025-12, value: 0.66, source: "ilgiornale.it"}
    - {classes: [TD], from: 2026-01, to: 2026-12, value: 0.56, source: "press reports",
       derived: "the yearly bonus over the days of the year"}
  social_bonus.medium:
    - {classes: [TD], from: 2024-01, to: 2024-12, value: 0.5, source: "press reports",
       derived: "the yearly bonus over the days of the year"}
    - {classes: [TD], from: 2025-01, to: 2025-12, value: 0.6, source: "ilgiornale.it"}
    - {classes: [TD], from: 2026-01, to: 2026-12, value: 0.51, source: "press reports",
       derived: "the yearly bonus over the days of the year"}
  social_bonus.one_off:
    - {classes: [TD], from: 2026-01, to: 2026-12, value: 115, source: "ilgiornale.it"}
  social_bonus.small:
    - {classes: [TD], from: 2024-01, to: 2024-12, value: 0.39, source: "press reports",
       derived: "the yearly bonus over the days of the year"}
    - {classes: [TD], from: 2025-01, to: 2025-12, value: 0.46, source: "ilgiornale.it"}
    - {classes: [TD], from: 2026-01, to: 2026-12, value: 0.4, source: "press reports",
       derived: "the yearly bonus over the days of the year"}
