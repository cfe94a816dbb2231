# MTA1 to MTA3. Only these grouped totals are known, from one second-hand source: confirm them before issuing.
# docs/tariffs.md describes the format and the sources.
rates:
  network_total.energy:
    - {classes: [MTA1], from: 2025-01, to: 2025-12, value: 0.0118, source: "simulatore-bollette", second_hand: true}
    - {classes: [MTA2], from: 2025-01, to: 2025-12, value: 0.01172, source: "simulatore-bollette", second_hand: true}
    - {classes: [MTA3], from: 2025-01, to: 2025-12, value: 0.01167, source: "simulatore-bollette", second_hand: true}
    - {classes: [MTA1], from: 2026-01, to: 2026-09, value: 0.01176, source: "simulatore-bollette", second_hand: true}
    - {classes: [MTA2], from: 2026-01, to: 2026-09, value: 0.01169, source: "simulatore-bollette", second_hand: true}
    - {classes: [MTA3], from: 2026-01, to: 2026-09, value: 0.01164, source: "simulatore-bollette", second_hand: true}
  network_total.fixed:
    - {classes: [MTA1], from: 2025-01, to: 2025-12, value: 804.2278, source: "simulatore-bollette", second_hand: true}
    - {classes: [MTA2], from: 2025-01, to: 2025-12, value: 750.2413, source: "simulatore-bollette", second_hand: true}
    - {classes: [MTA3], from: 2025-01, to: 2025-12, value: 733.8108, source: "simulatore-bollette", second_hand: true}
    - {classes: [MTA1], from: 2026-01, to: 2026-09, value: 768.9318, source: "simulatore-bollette", second_hand: true}
    - {classes: [MTA2], from: 2026-01, to: 2026-09, value: 718.2113, source: "simulatore-bollette", second_hand: true}
    - {classes: [MTA3], from: 2026-01, to: 2026-09, value: 702.7748, source: "simulatore-bollette", second_hand: true}
  network_total.power:
    - {classes: [MTA1], from: 2025-01, to: 2025-12, value: 38.6738, source: "simulatore-bollette", second_hand: true}
    - {classes: [MTA2], from: 2025-01, to: 2025-12, value: 34.7273, source: "simulatore-bollette", second_hand: true}
    - {classes: [MTA3], from: 2025-01, to: 2025-12, value: 30.4655, source: "simulatore-bollette", second_hand: true}
    - {classes: [MTA1], from: 2026-01, to: 2026-09, value: 35.9875, source: "simulatore-bollette", second_hand: true}
    - {classes: [MTA2], from: 2026-01, to: 2026-09, value: 32.3151, source: "simulatore-bollette", second_hand: true}
    - {classes: [MTA3], from: 2026-01, to: 2026-09, value: 28.3493, source: "simulatore-bollette", second_hand: true}
  system_total.energy:
    - {classes: [MTA1], from: 2025-01, to: 2025-03, value: 0.043822, source: "simulatore-bollette", second_hand: true}
    - {classes: [MTA2], from: 2025-01, to: 2025-03, value: 0.043779, source: "simulatore-bollette", second_hand: true}
    - {classes: [MTA3], from: 2025-01, to: 2025-03, value: 0.043751, source: "simulatore-bollette", second_hand: true}
    - {classes: [MTA1], from: 2025-04, to: 2025-12, value: 0.043471, source: "simulatore-bollette", second_hand: true}
    - {classes: [MTA2], from: 2025-04, to: 2025-12, value: 0.04343, source: "simulatore-bollette", second_hand: true}
    - {classes: [MTA3], from: 2025-04, to: 2025-12, value: 0.043404, source: "simulatore-bollette", second_hand: true}
    - {classes: [MTA1], from: 2026-01, to: 2026-03, value: 0.044176, source: "simulatore-bollette", second_hand: true}
    - {classes: [MTA2], from: 2026-01, to: 2026-03, value: 0.044142, source: "simulatore-bollette", second_hand: true}
    - {classes: [MTA3], from: 2026-01, to: 2026-03, value: 0.044115, source: "simulatore-bollette", second_hand: true}
    - {classes: [MTA1], from: 2026-04, to: 2026-06, value: 0.030733, source: "simulatore-bollette", second_hand: true}
    - {classes: [MTA2], from: 2026-04, to: 2026-06, value: 0.030708, source: "simulatore-bollette", second_hand: true}
    - {classes: [MTA3], from: 2026-04, to: 2026-06, value: 0.030688, source: "simulatore-bollette", second_hand: true}
    - {classes: [MTA1], from: 2026-07, to: 2026-09, value: 0.034547, source: "simulatore-bollette", second_hand: true}
    - {classes: [MTA2], from: 2026-07, to: 2026-09, value: 0.034519, source: "simulatore-bollette", second_hand: true}
    - {classes: [MTA3], from: 2026-07, to: 2026-09, value: 0.034498, source: "simulatore-bollette", second_hand: true}
  system_total.fixed:
    - {classes: [MTA1], from: 2025-01, to: 2025-03, value: 586.6863, source: "simulatore-bollette", second_hand: true}
    - {classes: [MTA2], from: 2025-01, to: 2025-03, value: 557.4231, source: "simulatore-bollette", second_hand: true}
    - {classes: [MTA3], from: 2025-01, to: 2025-03, value: 548.5179, source: "simulatore-bollette", second_hand: true}
    - {classes: [MTA1], from: 2025-04, to: 2025-12, value: 561.2283, source: "simulatore-bollette", second_hand: true}
    - {classes: [MTA2], from: 2025-04, to: 2025-12, value: 533.4891, source: "simulatore-bollette", second_hand: true}
    - {classes: [MTA3], from: 2025-04, to: 2025-12, value: 525.0471, source: "simulatore-bollette", second_hand: true}
    - {classes: [MTA1], from: 2026-01, to: 2026-06, value: 546.9327, source: "simulatore-bollette", second_hand: true}
    - {classes: [MTA2], from: 2026-01, to: 2026-06, value: 520.6467, source: "simulatore-bollette", second_hand: true}
    - {classes: [MTA3], from: 2026-01, to: 2026-06, value: 512.6463, source: "simulatore-bollette", second_hand: true}
    - {classes: [MTA1], from: 2026-07, to: 2026-09, value: 578.6331, source: "simulatore-bollette", second_hand: true}
    - {classes: [MTA2], from: 2026-07, to: 2026-09, value: 550.4943, source: "simulatore-bollette", second_hand: true}
    - {classes: [MTA3], from: 2026-07, to: 2026-09, value: 541.9287, source: "simulatore-bollette", second_hand: true}
  system_total.power:
    - {classes: [MTA1], from: 2025-01, to: 2025-03, value: 20.9616, source: "simulatore-bollette", second_hand: true}
    - {classes: [MTA2], from: 2025-01, to: 2025-03, value: 18.8232, source: "simulatore-bollette", second_hand: true}
    - {classes: [MTA3], from: 2025-01, to: 2025-03, value: 16.5132, source: "simulatore-bollette", second_hand: true}
    - {classes: [MTA1], from: 2025-04, to: 2025-12, value: 19.8696, source: "simulatore-bollette", second_hand: true}
    - {classes: [MTA2], from: 2025-04, to: 2025-12, value: 17.8428, source: "simulatore-bollette", second_hand: true}
    - {classes: [MTA3], from: 2025-04, to: 2025-12, value: 15.6528, source: "simulatore-bollette", second_hand: true}
    - {classes: [MTA1], from: 2026-01, to: 2026-06, value: 18.6492, source: "simulatore-bollette", second_hand: true}
    - {classes: [MTA2], from: 2026-01, to: 2026-06, value: 16.7472, source: "simulatore-bollette", second_hand: true}
    - {classes: [MTA3], from: 2026-01, to: 2026-06, value: 14.6916, source: "simulatore-bollette", second_hand: true}
    - {classes: [MTA1], from: 2026-07, to: 2026-09, value: 19.9656, source: "simulatore-bollette", second_hand: true}
    - {classes: [MTA2], from: 2026-07, to: 2026-09, value: 17.928, source: "simulatore-bollette", second_hand: true}
    - {classes: [MTA3], from: 2026-07, to: 2026-09, value: 15.7284, source: "simulatore-bollette", second_hand: true}
