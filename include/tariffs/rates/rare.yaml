# What few offers pass on: the parts of dispatching, and the protected service's capacity and sales charges.
# docs/tariffs.md describes the format and the sources.
rates:
  capacity.protected:
    - {classes: [BT], from: 2025-01, to: 2025-03, value: 0.009798, source: "Portale Offerte"}
    - {classes: [BT], from: 2025-04, to: 2025-06, value: 0.00555, source: "Portale Offerte"}
    - {classes: [BT], from: 2025-07, to: 2025-09, value: 0.012283, source: "Portale Offerte"}
    - {classes: [BT], from: 2026-07, to: 2026-09, value: 0.013492, source: "Portale Offerte"}
    - {classes: [BT], from: 2026-10, to: 2026-12, value: 0.006193, source: "Portale Offerte"}
  capprod:
    - {classes: [BT], from: 2025-01, to: 2025-03, value: 0, source: "Portale Offerte"}
    - {classes: [BT], from: 2025-04, to: 2025-06, value: 0, source: "Portale Offerte"}
    - {classes: [BT], from: 2025-07, to: 2025-09, value: 0, source: "Portale Offerte"}
    - {classes: [BT], from: 2026-07, to: 2026-09, value: 0, source: "Portale Offerte"}
    - {classes: [BT], from: 2026-10, to: 2026-12, value: 0, source: "Portale Offerte"}
  interr:
    - {classes: [BT], from: 2025-01, to: 2025-03, value: 0.000422, source: "Portale Offerte"}
    - {classes: [BT], from: 2025-04, to: 2025-06, value: 0.000523, source: "Portale Offerte"}
    - {classes: [BT], from: 2025-07, to: 2025-09, value: 0.002305, source: "Portale Offerte"}
    - {classes: [BT], from: 2026-07, to: 2026-09, value: 0.00249, source: "Portale Offerte"}
    - {classes: [BT], from: 2026-10, to: 2026-12, value: 0.001079, source: "Portale Offerte"}
  modeol:
    - {classes: [BT], from: 2025-01, to: 2025-03, value: 0.002152, source: "Portale Offerte"}
    - {classes: [BT], from: 2025-04, to: 2025-06, value: 0.001681, source: "Portale Offerte"}
    - {classes: [BT], from: 2025-07, to: 2025-09, value: 0.002492, source: "Portale Offerte"}
    - {classes: [BT], from: 2026-07, to: 2026-09, value: 0.001339, source: "Portale Offerte"}
    - {classes: [BT], from: 2026-10, to: 2026-12, value: 0.001096, source: "Portale Offerte"}
  msd:
    - {classes: [BT], from: 2025-01, to: 2025-03, value: 0.00319, source: "Portale Offerte"}
    - {classes: [BT], from: 2025-04, to: 2025-06, value: 0.00352, source: "Portale Offerte"}
    - {classes: [BT], from: 2025-07, to: 2025-09, value: 0.002906, source: "Portale Offerte"}
    - {classes: [BT], from: 2026-07, to: 2026-09, value: 0.003659, source: "Portale Offerte"}
    - {classes: [BT], from: 2026-10, to: 2026-12, value: 0.004663, source: "Portale Offerte"}
  terna:
    - {classes: [BT], from: 2025-01, to: 2025-03, value: 0.00073, source: "Portale Offerte"}
    - {classes: [BT], from: 2025-04, to: 2025-06, value: 0, source: "Portale Offerte"}
    - {classes: [BT], from: 2025-07, to: 2025-09, value: 0.00073, source: "Portale Offerte"}
    - {classes: [BT], from: 2026-07, to: 2026-09, value: 0.000717, source: "Portale Offerte"}
    - {classes: [BT], from: 2026-10, to: 2026-12, value: 0.000717, source: "Portale Offerte"}
  uniess:
    - {classes: [BT], from: 2025-01, to: 2025-03, value: 0.003389, source: "Portale Offerte"}
    - {classes: [BT], from: 2025-04, to: 2025-06, value: 0.00412, source: "Portale Offerte"}
    - {classes: [BT], from: 2025-07, to: 2025-09, value: 0.002347, source: "Portale Offerte"}
    - {classes: [BT], from: 2026-07, to: 2026-09, value: 0.003346, source: "Portale Offerte"}
    - {classes: [BT], from: 2026-10, to: 2026-12, value: 0.003322, source: "Portale Offerte"}
  pcv:
    - {classes: [BT], from: 2025-01, to: 2025-03, value: 40, source: "Portale Offerte"}
    - {classes: [BT], from: 2025-04, to: 2025-06, value: 40, source: "Portale Offerte"}
    - {classes: [BT], from: 2025-07, to: 2025-09, value: 43.5, source: "Portale Offerte"}
    - {classes: [BT], from: 2026-07, to: 2026-09, value: 41.18, source: "Portale Offerte"}
    - {classes: [BT], from: 2026-10, to: 2026-12, value: 41.18, source: "Portale Offerte"}
