# Reactive energy.
# docs/tariffs.md describes the format and the sources.
rates:
  reactive.drawn:
    - {classes: [BTA6], from: 2024-01, to: 2024-12, value: 0.01169, source: "marchesetony/simulatore"}
    - {classes: [MT], from: 2024-01, to: 2024-12, value: 0.00408, source: "marchesetony/simulatore"}
    - {classes: [BTA6], from: 2025-01, to: 2025-12, value: 0.01046, source: "marchesetony/simulatore"}
    - {classes: [MT], from: 2025-01, to: 2025-12, value: 0.00361, source: "marchesetony/simulatore"}
    - {classes: [BTA6], from: 2026-01, to: 2026-12, value: 0.01088, source: "marchesetony/simulatore"}
    - {classes: [MT], from: 2026-01, to: 2026-12, value: 0.00377, source: "marchesetony/simulatore"}
  reactive.first_step:
    - {classes: [BTA6], from: 2019-01, to: 2019-12, value: 0.00744, source: "consorziopadovaenergia.it"}
    - {classes: [MT], from: 2019-01, to: 2019-12, value: 0.00253, source: "consorziopadovaenergia.it"}
    - {classes: [BTA6], from: 2023-04, to: 2023-12, value: 0.01274, source: "energyteam.it"}
    - {classes: [MT], from: 2023-04, to: 2023-12, value: 0.00456, source: "energyteam.it"}
  reactive.injected:
    - {classes: [BTA6], from: 2023-04, to: 2023-12, value: 0.01689, source: "energyteam.it"}
    - {classes: [MT], from: 2023-04, to: 2023-12, value: 0.00606, source: "energyteam.it"}
    - {classes: [BTA6], from: 2024-01, to: 2024-12, value: 0.01169, source: "marchesetony/simulatore"}
    - {classes: [MT], from: 2024-01, to: 2024-12, value: 0.00408, source: "marchesetony/simulatore"}
    - {classes: [BTA6], from: 2025-01, to: 2025-12, value: 0.01046, source: "marchesetony/simulatore"}
    - {classes: [MT], from: 2025-01, to: 2025-12, value: 0.00361, source: "marchesetony/simulatore"}
    - {classes: [BTA6], from: 2026-01, to: 2026-12, value: 0.01088, source: "marchesetony/simulatore"}
    - {classes: [MT], from: 2026-01, to: 2026-12, value: 0.00377, source: "marchesetony/simulatore"}
  reactive.second_step:
    - {classes: [BTA6], from: 2019-01, to: 2019-12, value: 0.0096, source: "consorziopadovaenergia.it"}
    - {classes: [MT], from: 2019-01, to: 2019-12, value: 0.00328, source: "consorziopadovaenergia.it"}
    - {classes: [BTA6], from: 2023-04, to: 2023-12, value: 0.01689, source: "energyteam.it"}
    - {classes: [MT], from: 2023-04, to: 2023-12, value: 0.00606, source: "energyteam.it"}
