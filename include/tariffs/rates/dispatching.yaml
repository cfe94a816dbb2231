# Dispatching, capacity, the last-resort charges and network losses.
# docs/tariffs.md describes the format and the sources.
rates:
  capacity.monthly:
    - {classes: [BT], from: 2025-01, to: 2025-01, value: 0.011677, unit: EUR/kWh_with_losses, source: "simulatore-bollette"}
    - {classes: [BT], from: 2025-02, to: 2025-02, value: 0.010304, unit: EUR/kWh_with_losses, source: "simulatore-bollette"}
    - {classes: [BT], from: 2025-03, to: 2025-03, value: 0.004, unit: EUR/kWh_with_losses, source: "simulatore-bollette"}
    - {classes: [BT], from: 2025-04, to: 2025-05, value: 0.003654, unit: EUR/kWh_with_losses, source: "simulatore-bollette"}
    - {classes: [BT], from: 2025-06, to: 2025-06, value: 0.007587, unit: EUR/kWh_with_losses, source: "simulatore-bollette"}
    - {classes: [BT], from: 2025-07, to: 2025-07, value: 0.021655, unit: EUR/kWh_with_losses, source: "simulatore-bollette"}
    - {classes: [BT], from: 2025-08, to: 2025-08, value: 0.006258, unit: EUR/kWh_with_losses, source: "simulatore-bollette"}
    - {classes: [BT], from: 2025-09, to: 2025-09, value: 0.003631, unit: EUR/kWh_with_losses, source: "simulatore-bollette"}
    - {classes: [BT], from: 2025-10, to: 2025-11, value: 0.004275, unit: EUR/kWh_with_losses, source: "simulatore-bollette"}
    - {classes: [BT], from: 2025-12, to: 2025-12, value: 0.008189, unit: EUR/kWh_with_losses, source: "Octopus bills"}
    - {classes: [BT], from: 2026-01, to: 2026-01, value: 0.012345, unit: EUR/kWh_with_losses, source: "Octopus bills"}
    - {classes: [BT], from: 2026-02, to: 2026-02, value: 0.010583, unit: EUR/kWh_with_losses, source: "Octopus bills"}
    - {classes: [BT], from: 2026-03, to: 2026-03, value: 0.004349, unit: EUR/kWh_with_losses, source: "Octopus bills"}
    - {classes: [BT], from: 2026-04, to: 2026-05, value: 0.003619, unit: EUR/kWh_with_losses, source: "simulatore-bollette"}
    - {classes: [BT], from: 2026-06, to: 2026-06, value: 0.007593, unit: EUR/kWh_with_losses, source: "simulatore-bollette"}
    - {classes: [BT], from: 2026-07, to: 2026-07, value: 0.024466, unit: EUR/kWh_with_losses, source: "simulatore-bollette"}
    - {classes: [BT], from: 2026-08, to: 2026-08, value: 0.006288, unit: EUR/kWh_with_losses, source: "simulatore-bollette"}
    - {classes: [BT], from: 2026-09, to: 2026-09, value: 0.003197, unit: EUR/kWh_with_losses, source: "simulatore-bollette"}
    - {classes: [BT], from: 2026-10, to: 2026-10, value: 0.003423, unit: EUR/kWh_with_losses, source: "marchesetony/simulatore"}
    - {classes: [BT], from: 2026-11, to: 2026-11, value: 0.003765, source: "Portale Offerte"}
    - {classes: [BT], from: 2026-12, to: 2026-12, value: 0.010167, source: "Portale Offerte"}
  capacity.offpeak:
    - {classes: [BT], from: 2024-07, to: 2024-09, value: 0.003128, source: "Enel business bill"}
    - {classes: [BT], from: 2024-10, to: 2024-12, value: 0.00329, source: "Pianeta Blu offer"}
    - {classes: [ALL], from: 2025-01, to: 2025-03, value: 0.002411, unit: EUR/kWh_with_losses, source: "electr-it-ha"}
    - {classes: [ALL], from: 2025-04, to: 2025-06, value: 0.003654, unit: EUR/kWh_with_losses, source: "electr-it-ha"}
    - {classes: [ALL], from: 2025-07, to: 2025-09, value: 0.003631, unit: EUR/kWh_with_losses, source: "sinergiacons.it"}
    - {classes: [BT], from: 2025-10, to: 2025-12, value: 0.0047, source: "Fix Business Adagio offer"}
    - {classes: [MT], from: 2025-10, to: 2025-12, value: 0.004275, unit: EUR/kWh_with_losses, source: "electr-it-ha"}
    - {classes: [ALL], from: 2026-01, to: 2026-03, value: 0.002996, unit: EUR/kWh_with_losses, source: "electr-it-ha"}
    - {classes: [ALL], from: 2026-04, to: 2026-06, value: 0.003619, unit: EUR/kWh_with_losses, source: "electr-it-ha"}
    - {classes: [ALL], from: 2026-07, to: 2026-09, value: 0.003197, unit: EUR/kWh_with_losses, source: "electr-it-ha"}
    - {classes: [ALL], from: 2026-10, to: 2026-12, value: 0.003423, unit: EUR/kWh_with_losses, source: "electr-it-ha"}
  capacity.peak:
    - {classes: [BT], from: 2024-01, to: 2024-12, value: 0.04939, source: "Pianeta Blu offer"}
    - {classes: [BT], from: 2025-01, to: 2025-06, value: 0.06495, source: "Fix Business Adagio offer"}
    - {classes: [ALL], from: 2025-07, to: 2025-09, value: 0.059049, unit: EUR/kWh_with_losses, source: "sinergiacons.it"}
    - {classes: [BT], from: 2025-10, to: 2025-12, value: 0.06495, source: "Fix Business Adagio offer"}
    - {classes: [ALL], from: 2026-01, to: 2026-03, value: 0.065, unit: EUR/kWh_with_losses, source: "Edison bill"}
    - {classes: [ALL], from: 2026-04, to: 2026-12, value: 0.065, unit: EUR/kWh_with_losses, source: "Edison bill",
       derived: "a yearly value, seen in the first quarter"}
  cdispd:
    - {classes: [BT], from: 2025-01, to: 2025-01, value: 0.022728, source: "Portale Offerte, electr-it-ha",
       derived: "dispatching plus the month's capacity, with losses"}
    - {classes: [BT], from: 2025-02, to: 2025-02, value: 0.021217, source: "Portale Offerte, electr-it-ha",
       derived: "dispatching plus the month's capacity, with losses"}
    - {classes: [BT], from: 2025-03, to: 2025-03, value: 0.014283, source: "Portale Offerte, electr-it-ha",
       derived: "dispatching plus the month's capacity, with losses"}
    - {classes: [BT], from: 2025-04, to: 2025-05, value: 0.013863, source: "Portale Offerte, electr-it-ha",
       derived: "dispatching plus the month's capacity, with losses"}
    - {classes: [BT], from: 2025-06, to: 2025-06, value: 0.01819, source: "Portale Offerte, electr-it-ha",
       derived: "dispatching plus the month's capacity, with losses"}
    - {classes: [BT], from: 2025-07, to: 2025-07, value: 0.034601, source: "Portale Offerte, electr-it-ha",
       derived: "dispatching plus the month's capacity, with losses"}
    - {classes: [BT], from: 2025-08, to: 2025-08, value: 0.017664, source: "Portale Offerte, electr-it-ha",
       derived: "dispatching plus the month's capacity, with losses"}
    - {classes: [BT], from: 2025-09, to: 2025-09, value: 0.014774, source: "Portale Offerte, electr-it-ha",
       derived: "dispatching plus the month's capacity, with losses"}
    - {classes: [BT], from: 2025-10, to: 2025-11, value: 0.015482, source: "Portale Offerte, electr-it-ha",
       derived: "dispatching plus the month's capacity, with losses"}
    - {classes: [BT], from: 2025-12, to: 2025-12, value: 0.019788, source: "Portale Offerte, electr-it-ha",
       derived: "dispatching plus the month's capacity, with losses"}
    - {classes: [BT], from: 2026-01, to: 2026-01, value: 0.025305, source: "electr-it-ha"}
    - {classes: [BT], from: 2026-02, to: 2026-02, value: 0.023366, source: "electr-it-ha"}
    - {classes: [BT], from: 2026-03, to: 2026-03, value: 0.016509, source: "electr-it-ha"}
    - {classes: [BT], from: 2026-04, to: 2026-05, value: 0.015531, source: "electr-it-ha"}
    - {classes: [BT], from: 2026-06, to: 2026-06, value: 0.019902, source: "electr-it-ha"}
    - {classes: [BT], from: 2026-07, to: 2026-07, value: 0.038464, source: "electr-it-ha"}
    - {classes: [BT], from: 2026-08, to: 2026-08, value: 0.018468, source: "electr-it-ha"}
    - {classes: [BT], from: 2026-09, to: 2026-09, value: 0.015068, source: "electr-it-ha"}
    - {classes: [BT], from: 2026-10, to: 2026-10, value: 0.014642, source: "electr-it-ha"}
    - {classes: [BT], from: 2026-11, to: 2026-11, value: 0.014642, source: "Portale Offerte",
       derived: "dispatching plus the month's capacity, with losses"}
    - {classes: [BT], from: 2026-12, to: 2026-12, value: 0.021044, source: "Portale Offerte",
       derived: "dispatching plus the month's capacity, with losses"}
  dispatching:
    - {classes: [BT], from: 2024-10, to: 2024-12, value: 0.008477, source: "Pianeta Blu offer"}
    - {classes: [ALL], from: 2025-01, to: 2025-03, value: 0.008985, unit: EUR/kWh_with_losses, source: "Portale Offerte",
       derived: "its five dispatching parts, 0.009883, without 10% losses"}
    - {classes: [ALL], from: 2025-04, to: 2025-06, value: 0.008948, unit: EUR/kWh_with_losses, source: "simulatore-bollette"}
    - {classes: [ALL], from: 2025-07, to: 2025-09, value: 0.0098, unit: EUR/kWh_with_losses, source: "simulatore-bollette"}
    - {classes: [ALL], from: 2025-10, to: 2025-12, value: 0.0098, unit: EUR/kWh_with_losses, source: "Octopus bills"}
    - {classes: [ALL], from: 2026-01, to: 2026-03, value: 0.010659, unit: EUR/kWh_with_losses, source: "electr-it-ha"}
    - {classes: [ALL], from: 2026-04, to: 2026-06, value: 0.0105, unit: EUR/kWh_with_losses, source: "electr-it-ha"}
    - {classes: [ALL], from: 2026-07, to: 2026-09, value: 0.010501, unit: EUR/kWh_with_losses, source: "electr-it-ha"}
    - {classes: [ALL], from: 2026-10, to: 2026-12, value: 0.009888, unit: EUR/kWh_with_losses, source: "electr-it-ha"}
  dispbt:
    - {classes: [TD], from: 2024-01, to: 2024-02, value: -10.7718, source: "Acea bills, a bill quoted in pun_sensor"}
    - {classes: [TD], from: 2024-07, to: 2024-12, value: 1.3183, source: "Enel business bill, Pianeta Blu offer"}
    - {classes: [BT], from: 2025-01, to: 2025-06, value: 1.3183, source: "Portale Offerte"}
    - {classes: [BT], from: 2025-07, to: 2025-09, value: 1.2311, source: "Portale Offerte"}
    - {classes: [TD], from: 2025-10, to: 2025-12, value: 1.2311, source: "Octopus bills"}
    - {classes: [TD], from: 2026-01, to: 2026-06, value: 1.2311, source: "electr-it-ha"}
    - {classes: [BT], from: 2026-07, to: 2026-12, value: 1.107, source: "Portale Offerte"}
  gradual_recovery:
    - {classes: [BT], from: 2025-01, to: 2025-09, value: 0, source: "Portale Offerte"}
    - {classes: [BT], from: 2025-10, to: 2026-06, value: 0, source: "Portale Offerte",
       derived: "equal on both sides of this period"}
    - {classes: [BT], from: 2026-07, to: 2026-12, value: 0, source: "Portale Offerte"}
  loss_factor:
    - {classes: [BT], from: 2023-01, to: 2024-09, value: 0.1, source: "luce-gas.it",
       derived: "in force since 2023"}
    - {classes: [BT], from: 2024-10, to: 2024-12, value: 0.1, source: "Pianeta Blu offer"}
    - {classes: [BT], from: 2025-01, to: 2025-09, value: 0.1, source: "Portale Offerte"}
    - {classes: [BT], from: 2025-10, to: 2026-06, value: 0.1, source: "Portale Offerte",
       derived: "equal on both sides of this period"}
    - {classes: [BT], from: 2026-07, to: 2026-12, value: 0.1, source: "Portale Offerte"}
    - {classes: [MT], from: 2023-01, to: 2026-12, value: 0.038, source: "TIS table 4, as commonly quoted",
       derived: "assumed: the table itself was not available"}
  safeguard_recovery:
    - {classes: [BT], from: 2024-07, to: 2024-12, value: 0.000572, source: "Enel business bill"}
    - {classes: [BT], from: 2025-01, to: 2025-09, value: 0.000572, source: "Portale Offerte"}
    - {classes: [BT], from: 2025-10, to: 2025-12, value: 0.000572, source: "Fix Business Adagio offer"}
    - {classes: [ALL], from: 2026-01, to: 2026-03, value: 0.00052, unit: EUR/kWh_with_losses, source: "Edison bill"}
    - {classes: [BT], from: 2026-04, to: 2026-06, value: 0.000572, source: "Portale Offerte",
       derived: "equal on both sides of this period"}
    - {classes: [BT], from: 2026-07, to: 2026-12, value: 0.000572, source: "Portale Offerte"}
