# General system charges. ASOS is class 0, for customers who are not energy-intensive.
# docs/tariffs.md describes the format and the sources.
rates:
  arim.energy:
    - {classes: [TD_NON_RESIDENT], from: 2024-01, to: 2024-03, value: 0.006987, source: "Acea bills",
       derived: "the residents' rate, which non-residents match wherever both are known"}
    - {classes: [TD_RESIDENT], from: 2024-01, to: 2024-03, value: 0.006987, source: "Acea bills"}
    - {classes: [TD_NON_RESIDENT], from: 2024-04, to: 2024-12, value: 0.008828, source: "Acea bills",
       derived: "the residents' rate, which non-residents match wherever both are known"}
    - {classes: [TD_RESIDENT], from: 2024-04, to: 2024-12, value: 0.008828, source: "Acea bills"}
    - {classes: [BTA6], from: 2024-07, to: 2024-09, value: 0.005562, source: "Enel business bill"}
    - {classes: [BTA2], from: 2024-10, to: 2024-12, value: 0.005572, source: "Enel business bill"}
    - {classes: [BTA1, BTA2, BTA3, BTA4, BTA5], from: 2025-01, to: 2025-03, value: 0.001885, source: "Portale Offerte"}
    - {classes: [BTA6], from: 2025-01, to: 2025-03, value: 0.001883, source: "Portale Offerte"}
    - {classes: [TD], from: 2025-01, to: 2025-03, value: 0.002511, source: "Portale Offerte"}
    - {classes: [BTA1, BTA2, BTA3, BTA4, BTA5], from: 2025-04, to: 2025-09, value: 0.001483, source: "Portale Offerte"}
    - {classes: [BTA6], from: 2025-04, to: 2025-09, value: 0.001481, source: "Portale Offerte"}
    - {classes: [TD], from: 2025-04, to: 2025-09, value: 0.001645, source: "Portale Offerte"}
    - {classes: [BTA1, BTA2, BTA3, BTA4, BTA5], from: 2025-10, to: 2025-12, value: 0.001483, source: "Portale Offerte",
       derived: "2025 Q3 prolonged; matches the totals of simulatore-bollette"}
    - {classes: [BTA6], from: 2025-10, to: 2025-12, value: 0.001481, source: "Portale Offerte",
       derived: "2025 Q3 prolonged; matches the totals of simulatore-bollette"}
    - {classes: [TD_NON_RESIDENT], from: 2025-10, to: 2025-12, value: 0.001645, source: "simulatore-bollette",
       derived: "its totals have not moved since 2025 Q2"}
    - {classes: [TD_RESIDENT], from: 2025-10, to: 2025-12, value: 0.001645, source: "Octopus bills"}
    - {classes: [BTA1, BTA2, BTA4, BTA5], from: 2026-01, to: 2026-06, value: 0.001616, source: "Portale Offerte",
       derived: "2026 Q3 applied backwards; matches simulatore-bollette and an Edison bill"}
    - {classes: [BTA3], from: 2026-01, to: 2026-03, value: 0.001616, source: "Edison bill"}
    - {classes: [BTA6], from: 2026-01, to: 2026-06, value: 0.001614, source: "Portale Offerte",
       derived: "2026 Q3 applied backwards; matches simulatore-bollette and an Edison bill"}
    - {classes: [TD], from: 2026-01, to: 2026-06, value: 0.001638, source: "electr-it-ha"}
    - {classes: [BTA3], from: 2026-04, to: 2026-06, value: 0.001616, source: "Portale Offerte",
       derived: "2026 Q3 applied backwards; matches simulatore-bollette and an Edison bill"}
    - {classes: [BTA1, BTA2, BTA3, BTA4, BTA5], from: 2026-07, to: 2026-12, value: 0.001616, source: "Portale Offerte"}
    - {classes: [BTA6], from: 2026-07, to: 2026-12, value: 0.001614, source: "Portale Offerte"}
    - {classes: [TD], from: 2026-07, to: 2026-12, value: 0.001638, source: "Portale Offerte"}
  arim.fixed:
    - {classes: [BTA6], from: 2024-07, to: 2024-09, value: 0.9238, unit: EUR/month, source: "Enel business bill"}
    - {classes: [BTA2], from: 2024-10, to: 2024-12, value: 0.9238, unit: EUR/month, source: "Enel business bill"}
    - {classes: [BTA1, BTA2, BTA3, BTA6], from: 2025-01, to: 2025-03, value: 3.8568, source: "Portale Offerte"}
    - {classes: [BTA4, BTA5], from: 2025-01, to: 2025-03, value: 3.9312, source: "Portale Offerte"}
    - {classes: [BTA1, BTA2, BTA3, BTA6], from: 2025-04, to: 2025-09, value: 3.0336, source: "Portale Offerte"}
    - {classes: [BTA4, BTA5], from: 2025-04, to: 2025-09, value: 3.0924, source: "Portale Offerte"}
    - {classes: [BTA1, BTA2, BTA3, BTA6], from: 2025-10, to: 2025-12, value: 3.0336, source: "Portale Offerte",
       derived: "2025 Q3 prolonged; matches the totals of simulatore-bollette"}
    - {classes: [BTA4, BTA5], from: 2025-10, to: 2025-12, value: 3.0924, source: "Portale Offerte",
       derived: "2025 Q3 prolonged; matches the totals of simulatore-bollette"}
    - {classes: [BTA1, BTA2, BTA3, BTA6], from: 2026-01, to: 2026-06, value: 3.0276, source: "Portale Offerte",
       derived: "2026 Q3 applied backwards; matches simulatore-bollette and an Edison bill"}
    - {classes: [BTA4, BTA5], from: 2026-01, to: 2026-06, value: 3.0828, source: "Portale Offerte",
       derived: "2026 Q3 applied backwards; matches simulatore-bollette and an Edison bill"}
    - {classes: [BTA1, BTA2, BTA3, BTA6], from: 2026-07, to: 2026-12, value: 3.0276, source: "Portale Offerte"}
    - {classes: [BTA4, BTA5], from: 2026-07, to: 2026-12, value: 3.0828, source: "Portale Offerte"}
  arim.power:
    - {classes: [BTA6], from: 2024-07, to: 2024-09, value: 1.1331, unit: EUR/kW/month, source: "Enel business bill"}
    - {classes: [BTA2], from: 2024-10, to: 2024-12, value: 1.0732, unit: EUR/kW/month, source: "Enel business bill"}
    - {classes: [BTA1, BTA6], from: 2025-01, to: 2025-03, value: 4.662, source: "Portale Offerte"}
    - {classes: [BTA2], from: 2025-01, to: 2025-03, value: 4.4172, source: "Portale Offerte"}
    - {classes: [BTA3, BTA4, BTA5], from: 2025-01, to: 2025-03, value: 4.9092, source: "Portale Offerte"}
    - {classes: [BTA1, BTA6], from: 2025-04, to: 2025-09, value: 3.6672, source: "Portale Offerte"}
    - {classes: [BTA2], from: 2025-04, to: 2025-09, value: 3.4752, source: "Portale Offerte"}
    - {classes: [BTA3, BTA4, BTA5], from: 2025-04, to: 2025-09, value: 3.8616, source: "Portale Offerte"}
    - {classes: [BTA1, BTA6], from: 2025-10, to: 2025-12, value: 3.6672, source: "Portale Offerte",
       derived: "2025 Q3 prolonged; matches the totals of simulatore-bollette"}
    - {classes: [BTA2], from: 2025-10, to: 2025-12, value: 3.4752, source: "Portale Offerte",
       derived: "2025 Q3 prolonged; matches the totals of simulatore-bollette"}
    - {classes: [BTA3, BTA4, BTA5], from: 2025-10, to: 2025-12, value: 3.8616, source: "Portale Offerte",
       derived: "2025 Q3 prolonged; matches the totals of simulatore-bollette"}
    - {classes: [BTA1, BTA6], from: 2026-01, to: 2026-06, value: 3.4524, source: "Portale Offerte",
       derived: "2026 Q3 applied backwards; matches simulatore-bollette and an Edison bill"}
    - {classes: [BTA2], from: 2026-01, to: 2026-06, value: 3.27, source: "Portale Offerte",
       derived: "2026 Q3 applied backwards; matches simulatore-bollette and an Edison bill"}
    - {classes: [BTA3], from: 2026-01, to: 2026-03, value: 0.303, unit: EUR/kW/month, source: "Edison bill"}
    - {classes: [BTA4, BTA5], from: 2026-01, to: 2026-06, value: 3.636, source: "Portale Offerte",
       derived: "2026 Q3 applied backwards; matches simulatore-bollette and an Edison bill"}
    - {classes: [BTA3], from: 2026-04, to: 2026-06, value: 3.636, source: "Portale Offerte",
       derived: "2026 Q3 applied backwards; matches simulatore-bollette and an Edison bill"}
    - {classes: [BTA1, BTA6], from: 2026-07, to: 2026-12, value: 3.4524, source: "Portale Offerte"}
    - {classes: [BTA2], from: 2026-07, to: 2026-12, value: 3.27, source: "Portale Offerte"}
    - {classes: [BTA3, BTA4, BTA5], from: 2026-07, to: 2026-12, value: 3.636, source: "Portale Offerte"}
  asos.energy:
    - {classes: [TD_NON_RESIDENT], from: 2024-01, to: 2024-03, value: 0.025398, source: "Acea bills",
       derived: "the residents' rate, which non-residents match wherever both are known"}
    - {classes: [TD_RESIDENT], from: 2024-01, to: 2024-03, value: 0.025398, source: "Acea bills"}
    - {classes: [TD_NON_RESIDENT], from: 2024-04, to: 2024-09, value: 0.029809, source: "Acea bills",
       derived: "the residents' rate, which non-residents match wherever both are known"}
    - {classes: [TD_RESIDENT], from: 2024-04, to: 2024-12, value: 0.029809, source: "Acea bills"}
    - {classes: [BTA6], from: 2024-07, to: 2024-09, value: 0.041974, source: "Enel business bill"}
    - {classes: [BTA2], from: 2024-10, to: 2024-12, value: 0.042632, source: "Enel business bill"}
    - {classes: [TD_NON_RESIDENT], from: 2024-10, to: 2024-12, value: 0.029809, source: "Pianeta Blu offer"}
    - {classes: [BTA1, BTA2, BTA3, BTA4, BTA5], from: 2025-01, to: 2025-09, value: 0.042293, source: "Portale Offerte"}
    - {classes: [BTA6], from: 2025-01, to: 2025-03, value: 0.042284, source: "Portale Offerte"}
    - {classes: [TD], from: 2025-01, to: 2025-09, value: 0.029677, source: "Portale Offerte"}
    - {classes: [BTA6], from: 2025-04, to: 2025-09, value: 0.042284, source: "simulatore-bollette",
       derived: "its system total less ARIM, UC3 and UC6, where the official file has a false zero"}
    - {classes: [BTA1, BTA2, BTA3, BTA4, BTA5], from: 2025-10, to: 2025-12, value: 0.042293, source: "Portale Offerte",
       derived: "2025 Q3 prolonged; matches the totals of simulatore-bollette"}
    - {classes: [BTA6], from: 2025-10, to: 2025-12, value: 0.042284, source: "Portale Offerte",
       derived: "2025 Q3 prolonged; matches the totals of simulatore-bollette"}
    - {classes: [TD_NON_RESIDENT], from: 2025-10, to: 2025-12, value: 0.029677, source: "simulatore-bollette",
       derived: "its totals have not moved since 2025 Q2"}
    - {classes: [TD_RESIDENT], from: 2025-10, to: 2025-12, value: 0.029677, source: "Octopus bills"}
    - {classes: [BTA1, BTA2, BTA4, BTA5], from: 2026-01, to: 2026-03, value: 0.041766, source: "simulatore-bollette",
       derived: "its system total less the official ARIM, UC3 and UC6"}
    - {classes: [BTA3], from: 2026-01, to: 2026-03, value: 0.041766, source: "Edison bill"}
    - {classes: [BTA6], from: 2026-01, to: 2026-03, value: 0.041758, source: "simulatore-bollette",
       derived: "its system total less the official ARIM, UC3 and UC6"}
    - {classes: [TD], from: 2026-01, to: 2026-06, value: 0.028657, source: "electr-it-ha"}
    - {classes: [BTA1, BTA2, BTA3, BTA4, BTA5], from: 2026-04, to: 2026-06, value: 0.027973, source: "simulatore-bollette",
       derived: "its system total less the official ARIM, UC3 and UC6"}
    - {classes: [BTA6], from: 2026-04, to: 2026-06, value: 0.027968, source: "simulatore-bollette",
       derived: "its system total less the official ARIM, UC3 and UC6"}
    - {classes: [BTA1, BTA2, BTA3, BTA4, BTA5], from: 2026-07, to: 2026-12, value: 0.031881, source: "Portale Offerte"}
    - {classes: [BTA6], from: 2026-07, to: 2026-12, value: 0.031875, source: "Portale Offerte"}
    - {classes: [TD], from: 2026-07, to: 2026-12, value: 0.031515, source: "Portale Offerte"}
  asos.fixed:
    - {classes: [BTA6], from: 2024-07, to: 2024-09, value: 0.9797, unit: EUR/month, source: "Enel business bill"}
    - {classes: [BTA2], from: 2024-10, to: 2024-12, value: 0.9953, unit: EUR/month, source: "Enel business bill"}
    - {classes: [TD_NON_RESIDENT], from: 2024-07, to: 2024-09, value: 91.5624, source: "FuturEnergy bill",
       second_hand: true, derived: "seen for July, and taken for its quarter"}
    - {classes: [TD_NON_RESIDENT], from: 2024-10, to: 2024-12, value: 91.5624, source: "Pianeta Blu offer"}
    - {classes: [BTA1, BTA2, BTA3, BTA6], from: 2025-01, to: 2025-09, value: 11.9472, source: "Portale Offerte"}
    - {classes: [BTA4, BTA5], from: 2025-01, to: 2025-09, value: 12.1788, source: "Portale Offerte"}
    - {classes: [TD_NON_RESIDENT], from: 2025-01, to: 2025-09, value: 90.642, source: "Portale Offerte"}
    - {classes: [BTA1, BTA2, BTA3, BTA6], from: 2025-10, to: 2025-12, value: 11.9472, source: "Portale Offerte",
       derived: "2025 Q3 prolonged; matches the totals of simulatore-bollette"}
    - {classes: [BTA4, BTA5], from: 2025-10, to: 2025-12, value: 12.1788, source: "Portale Offerte",
       derived: "2025 Q3 prolonged; matches the totals of simulatore-bollette"}
    - {classes: [TD_NON_RESIDENT], from: 2025-10, to: 2025-12, value: 90.642, source: "simulatore-bollette",
       derived: "its totals have not moved since 2025 Q2"}
    - {classes: [BTA1, BTA2, BTA3, BTA6], from: 2026-01, to: 2026-06, value: 11.9364, source: "simulatore-bollette",
       derived: "its system total less the official ARIM, UC3 and UC6"}
    - {classes: [BTA4, BTA5], from: 2026-01, to: 2026-06, value: 12.1572, source: "simulatore-bollette",
       derived: "its system total less the official ARIM, UC3 and UC6"}
    - {classes: [TD_NON_RESIDENT], from: 2026-01, to: 2026-06, value: 88.752, source: "electr-it-ha"}
    - {classes: [BTA1, BTA2, BTA3, BTA6], from: 2026-07, to: 2026-12, value: 12.9924, source: "Portale Offerte"}
    - {classes: [BTA4, BTA5], from: 2026-07, to: 2026-12, value: 13.2336, source: "Portale Offerte"}
    - {classes: [TD_NON_RESIDENT], from: 2026-07, to: 2026-12, value: 95.0916, source: "Portale Offerte"}
  asos.power:
    - {classes: [BTA6], from: 2024-07, to: 2024-09, value: 1.2018, unit: EUR/kW/month, source: "Enel business bill"}
    - {classes: [BTA2], from: 2024-10, to: 2024-12, value: 1.1562, unit: EUR/kW/month, source: "Enel business bill"}
    - {classes: [BTA1, BTA6], from: 2025-01, to: 2025-09, value: 14.4444, source: "Portale Offerte"}
    - {classes: [BTA2], from: 2025-01, to: 2025-09, value: 13.68, source: "Portale Offerte"}
    - {classes: [BTA3, BTA4, BTA5], from: 2025-01, to: 2025-09, value: 15.2076, source: "Portale Offerte"}
    - {classes: [BTA1, BTA6], from: 2025-10, to: 2025-12, value: 14.4444, source: "Portale Offerte",
       derived: "2025 Q3 prolonged; matches the totals of simulatore-bollette"}
    - {classes: [BTA2], from: 2025-10, to: 2025-12, value: 13.68, source: "Portale Offerte",
       derived: "2025 Q3 prolonged; matches the totals of simulatore-bollette"}
    - {classes: [BTA3, BTA4, BTA5], from: 2025-10, to: 2025-12, value: 15.2076, source: "Portale Offerte",
       derived: "2025 Q3 prolonged; matches the totals of simulatore-bollette"}
    - {classes: [BTA1, BTA6], from: 2026-01, to: 2026-06, value: 13.6116, source: "simulatore-bollette",
       derived: "its system total less the official ARIM, UC3 and UC6"}
    - {classes: [BTA2], from: 2026-01, to: 2026-06, value: 12.8916, source: "simulatore-bollette",
       derived: "its system total less the official ARIM, UC3 and UC6"}
    - {classes: [BTA3], from: 2026-01, to: 2026-03, value: 1.1943, unit: EUR/kW/month, source: "Edison bill"}
    - {classes: [BTA4, BTA5], from: 2026-01, to: 2026-06, value: 14.3316, source: "simulatore-bollette",
       derived: "its system total less the official ARIM, UC3 and UC6"}
    - {classes: [BTA3], from: 2026-04, to: 2026-06, value: 14.3316, source: "simulatore-bollette",
       derived: "its system total less the official ARIM, UC3 and UC6"}
    - {classes: [BTA1, BTA6], from: 2026-07, to: 2026-12, value: 14.8164, source: "Portale Offerte"}
    - {classes: [BTA2], from: 2026-07, to: 2026-12, value: 14.0328, source: "Portale Offerte"}
    - {classes: [BTA3, BTA4, BTA5], from: 2026-07, to: 2026-12, value: 15.6012, source: "Portale Offerte"}
