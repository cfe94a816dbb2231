# Excise, VAT and the TV licence.
# docs/tariffs.md describes the format and the sources.
rates:
  excise.first_tier:
    - {classes: [BUSINESS], from: 2024-01, to: 2024-06, value: 0.0125, source: "Portale Offerte",
       derived: "set by standing law and equal in every known period"}
    - {classes: [BUSINESS], from: 2024-07, to: 2024-12, value: 0.0125, source: "Enel business bill"}
    - {classes: [BUSINESS], from: 2025-01, to: 2025-09, value: 0.0125, source: "Portale Offerte"}
    - {classes: [BUSINESS], from: 2025-10, to: 2025-12, value: 0.0125, source: "Portale Offerte",
       derived: "set by standing law and equal in every known period"}
    - {classes: [BUSINESS], from: 2026-01, to: 2026-03, value: 0.0125, source: "Edison bill"}
    - {classes: [BUSINESS], from: 2026-04, to: 2026-06, value: 0.0125, source: "Portale Offerte",
       derived: "set by standing law and equal in every known period"}
    - {classes: [BUSINESS], from: 2026-07, to: 2026-12, value: 0.0125, source: "Portale Offerte"}
  excise.flat:
    - {classes: [BUSINESS], from: 2024-01, to: 2024-12, value: 4820, source: "Portale Offerte",
       derived: "set by standing law and equal in every known period"}
    - {classes: [BUSINESS], from: 2025-01, to: 2025-09, value: 4820, source: "Portale Offerte"}
    - {classes: [BUSINESS], from: 2025-10, to: 2026-06, value: 4820, source: "Portale Offerte",
       derived: "set by standing law and equal in every known period"}
    - {classes: [BUSINESS], from: 2026-07, to: 2026-12, value: 4820, source: "Portale Offerte"}
  excise.household:
    - {classes: [TD], from: 2024-01, to: 2024-12, value: 0.0227, source: "Acea bills"}
    - {classes: [TD], from: 2025-01, to: 2025-09, value: 0.0227, source: "Portale Offerte"}
    - {classes: [TD], from: 2025-10, to: 2025-12, value: 0.0227, source: "Octopus bills"}
    - {classes: [TD], from: 2026-01, to: 2026-06, value: 0.0227, source: "electr-it-ha"}
    - {classes: [TD], from: 2026-07, to: 2026-12, value: 0.0227, source: "Portale Offerte"}
  excise.second_tier:
    - {classes: [BUSINESS], from: 2024-01, to: 2024-12, value: 0.0075, source: "Portale Offerte",
       derived: "set by standing law and equal in every known period"}
    - {classes: [BUSINESS], from: 2025-01, to: 2025-09, value: 0.0075, source: "Portale Offerte"}
    - {classes: [BUSINESS], from: 2025-10, to: 2026-06, value: 0.0075, source: "Portale Offerte",
       derived: "set by standing law and equal in every known period"}
    - {classes: [BUSINESS], from: 2026-07, to: 2026-12, value: 0.0075, source: "Portale Offerte"}
  tv_licence:
    - {classes: [TD_RESIDENT], from: 2023-01, to: 2023-10, value: 9, source: "Iren bill"}
    - {classes: [TD_RESIDENT], from: 2024-01, to: 2024-10, value: 7, source: "Acea bills"}
    - {classes: [TD_RESIDENT], from: 2025-01, to: 2025-10, value: 9, source: "Acea bills"}
    - {classes: [TD_RESIDENT], from: 2026-01, to: 2026-10, value: 9, source: "Octopus bills"}
  vat:
    - {classes: [BUSINESS], from: 2024-01, to: 2024-12, value: 0.22, source: "Portale Offerte",
       derived: "set by standing law and equal in every known period"}
    - {classes: [TD], from: 2024-01, to: 2024-12, value: 0.1, source: "Acea bills"}
    - {classes: [BUSINESS], from: 2025-01, to: 2025-09, value: 0.22, source: "Portale Offerte"}
    - {classes: [TD], from: 2025-01, to: 2025-09, value: 0.1, source: "Portale Offerte"}
    - {classes: [BUSINESS], from: 2025-10, to: 2026-06, value: 0.22, source: "Portale Offerte",
       derived: "set by standing law and equal in every known period"}
    - {classes: [TD], from: 2025-10, to: 2026-06, value: 0.1, source: "Octopus bills, electr-it-ha"}
    - {classes: [BUSINESS], from: 2026-07, to: 2026-12, value: 0.22, source: "Portale Offerte"}
    - {classes: [TD], from: 2026-07, to: 2026-12, value: 0.1, source: "Portale Offerte"}
