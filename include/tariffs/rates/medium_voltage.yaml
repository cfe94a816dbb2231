# MTA1 to MTA3. All of it is second-hand: confirm it before issuing.
# docs/tariffs.md describes the format and the sources.
rates:
  network_total.energy:
    - {classes: [MTA1], from: 2025-01, to: 2025-12, value: 0.0118, source: "simulatore-bollette", second_hand: true}
    - {classes: [MTA2], from: 2025-01, to: 2025-12, value: 0.01172, source: "simulatore-bollette", second_hand: true}
    - {classes: [MTA3], from: 2025-01, to: 2025-12, value: 0.01167, source: "simulatore-bollette", second_hand: true}
    - {classes: [MTA1], from: 2026-01, to: 2026-09, value: 0.01176, source: "simulatore-bollette", second_hand: true}
    - {classes: [MTA2], from: 2026-01, to: 2026-09, value: 0.01169, source: "simulatore-bollette", second_hand: true}
    - {classes: [MTA3], from: 2026-01, to: 2026-09, value: 0.01164, source: "simulatore-bollette", second_hand: true}
    - {classes: [MTA1], from: 2026-10, to: 2026-12, value: 0.01176, source: "simulatore-bollette", second_hand: true,
       derived: &q4 "2026 Q3 prolonged: network tariffs are yearly, and ARERA 343/2026/R/com confirms the rest"}
    - {classes: [MTA2], from: 2026-10, to: 2026-12, value: 0.01169, source: "simulatore-bollette", second_hand: true,
       derived: *q4}
    - {classes: [MTA3], from: 2026-10, to: 2026-12, value: 0.01164, source: "simulatore-bollette", second_hand: true,
       derived: *q4}
  network_total.fixed:
    - {classes: [MTA1], from: 2025-01, to: 2025-12, value: 804.2278, source: "simulatore-bollette", second_hand: true}
    - {classes: [MTA2], from: 2025-01, to: 2025-12, value: 750.2413, source: "simulatore-bollette", second_hand: true}
    - {classes: [MTA3], from: 2025-01, to: 2025-12, value: 733.8108, source: "simulatore-bollette", second_hand: true}
    - {classes: [MTA1], from: 2026-01, to: 2026-09, value: 768.9318, source: "simulatore-bollette", second_hand: true}
    - {classes: [MTA2], from: 2026-01, to: 2026-09, value: 718.2113, source: "simulatore-bollette", second_hand: true}
    - {classes: [MTA3], from: 2026-01, to: 2026-09, value: 702.7748, source: "simulatore-bollette", second_hand: true}
    - {classes: [MTA1], from: 2026-10, to: 2026-12, value: 768.9318, source: "simulatore-bollette", second_hand: true,
       derived: *q4}
    - {classes: [MTA2], from: 2026-10, to: 2026-12, value: 718.2113, source: "simulatore-bollette", second_hand: true,
       derived: *q4}
    - {classes: [MTA3], from: 2026-10, to: 2026-12, value: 702.7748, source: "simulatore-bollette", second_hand: true,
       derived: *q4}
  network_total.power:
    - {classes: [MTA1], from: 2025-01, to: 2025-12, value: 38.6738, source: "simulatore-bollette", second_hand: true}
    - {classes: [MTA2], from: 2025-01, to: 2025-12, value: 34.7273, source: "simulatore-bollette", second_hand: true}
    - {classes: [MTA3], from: 2025-01, to: 2025-12, value: 30.4655, source: "simulatore-bollette", second_hand: true}
    - {classes: [MTA1], from: 2026-01, to: 2026-09, value: 35.9875, source: "simulatore-bollette", second_hand: true}
    - {classes: [MTA2], from: 2026-01, to: 2026-09, value: 32.3151, source: "simulatore-bollette", second_hand: true}
    - {classes: [MTA3], from: 2026-01, to: 2026-09, value: 28.3493, source: "simulatore-bollette", second_hand: true}
    - {classes: [MTA1], from: 2026-10, to: 2026-12, value: 35.9875, source: "simulatore-bollette", second_hand: true,
       derived: *q4}
    - {classes: [MTA2], from: 2026-10, to: 2026-12, value: 32.3151, source: "simulatore-bollette", second_hand: true,
       derived: *q4}
    - {classes: [MTA3], from: 2026-10, to: 2026-12, value: 28.3493, source: "simulatore-bollette", second_hand: true,
       derived: *q4}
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
    - {classes: [MTA1], from: 2026-10, to: 2026-12, value: 0.034547, source: "simulatore-bollette", second_hand: true,
       derived: *q4}
    - {classes: [MTA2], from: 2026-10, to: 2026-12, value: 0.034519, source: "simulatore-bollette", second_hand: true,
       derived: *q4}
    - {classes: [MTA3], from: 2026-10, to: 2026-12, value: 0.034498, source: "simulatore-bollette", second_hand: true,
       derived: *q4}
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
    - {classes: [MTA1], from: 2026-10, to: 2026-12, value: 578.6331, source: "simulatore-bollette", second_hand: true,
       derived: *q4}
    - {classes: [MTA2], from: 2026-10, to: 2026-12, value: 550.4943, source: "simulatore-bollette", second_hand: true,
       derived: *q4}
    - {classes: [MTA3], from: 2026-10, to: 2026-12, value: 541.9287, source: "simulatore-bollette", second_hand: true,
       derived: *q4}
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
    - {classes: [MTA1], from: 2026-10, to: 2026-12, value: 19.9656, source: "simulatore-bollette", second_hand: true,
       derived: *q4}
    - {classes: [MTA2], from: 2026-10, to: 2026-12, value: 17.928, source: "simulatore-bollette", second_hand: true,
       derived: *q4}
    - {classes: [MTA3], from: 2026-10, to: 2026-12, value: 15.7284, source: "simulatore-bollette", second_hand: true,
       derived: *q4}

  # MTA2's system totals in their parts, which add up to them exactly. No table of the parts was found. A bill of
  # September 2026, for 9,512 kWh and 104 kW, has 461.62 of ASOS and 49.27 of ARIM, which leaves 18.70 of UC3 and UC6.
  # In that quarter's official file, every ARIM rate of BTA is 10.486% of the network rate with UC3 and UC6, and the
  # fixed and power rates of ASOS are 44.99% of it. The same shares fit the totals of all three classes here.
  uc3:
    - {classes: [MTA2], from: 2026-07, to: 2026-12, value: 0.00111, source: "MTA2 bill", second_hand: true,
       derived: "ARIM on energy over its 10.486%, less the network's rate, to five decimals"}
  uc6.fixed:
    - {classes: [MTA2], from: 2026-07, to: 2026-12, value: 97.68, source: "MTA2 bill", second_hand: true,
       derived: "8.14 a month: the bill's 18.70 less UC3"}
  uc6.energy:
    - {classes: [MTA2], from: 2026-07, to: 2026-12, value: 0, source: "MTA2 bill", second_hand: true,
       derived: "assumed: anything due by the kWh is in UC3"}
  arim.fixed:
    - {classes: [MTA2], from: 2026-07, to: 2026-12, value: 85.566, source: "MTA2 bill", second_hand: true,
       derived: "10.486% of the network's fixed rate with UC6"}
  arim.power:
    - {classes: [MTA2], from: 2026-07, to: 2026-12, value: 3.3888, source: "MTA2 bill", second_hand: true,
       derived: "10.486% of the network's power rate"}
  arim.energy:
    - {classes: [MTA2], from: 2026-07, to: 2026-12, value: 0.001343, source: "MTA2 bill", second_hand: true,
       derived: "the bill's ARIM less its fixed and power parts"}
  asos.fixed:
    - {classes: [MTA2], from: 2026-07, to: 2026-12, value: 367.2483, source: "MTA2 bill", second_hand: true,
       derived: "the system total less ARIM and UC6"}
  asos.power:
    - {classes: [MTA2], from: 2026-07, to: 2026-12, value: 14.5392, source: "MTA2 bill", second_hand: true,
       derived: "the system total less ARIM"}
  asos.energy:
    - {classes: [MTA2], from: 2026-07, to: 2026-12, value: 0.032066, source: "MTA2 bill", second_hand: true,
       derived: "the system total less ARIM and UC3"}
