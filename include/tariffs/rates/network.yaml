# Transmission, distribution, metering, UC3 and UC6.
# docs/tariffs.md describes the format and the sources.
rates:
  distribution.energy:
    - {classes: [BTA1, BTA2, BTA3, BTA4, BTA5], from: 2025-01, to: 2025-09, value: 0.00073, source: "Portale Offerte"}
    - {classes: [BTA6], from: 2025-01, to: 2025-09, value: 0.00071, source: "Portale Offerte"}
    - {classes: [BTA1, BTA2, BTA3, BTA4, BTA5], from: 2025-10, to: 2025-12, value: 0.00073, source: "Portale Offerte",
       derived: "2025 Q3 prolonged; matches the totals of simulatore-bollette"}
    - {classes: [BTA6], from: 2025-10, to: 2025-12, value: 0.00071, source: "Portale Offerte",
       derived: "2025 Q3 prolonged; matches the totals of simulatore-bollette"}
    - {classes: [BTA1, BTA2, BTA4, BTA5], from: 2026-01, to: 2026-06, value: 0.00068, source: "Portale Offerte",
       derived: "2026 Q3 applied backwards; matches simulatore-bollette and an Edison bill"}
    - {classes: [BTA3], from: 2026-01, to: 2026-03, value: 0.00068, source: "Edison bill"}
    - {classes: [BTA6], from: 2026-01, to: 2026-06, value: 0.00066, source: "Portale Offerte",
       derived: "2026 Q3 applied backwards; matches simulatore-bollette and an Edison bill"}
    - {classes: [BTA3], from: 2026-04, to: 2026-06, value: 0.00068, source: "Portale Offerte",
       derived: "2026 Q3 applied backwards; matches simulatore-bollette and an Edison bill"}
    - {classes: [BTA1, BTA2, BTA3, BTA4, BTA5], from: 2026-07, to: 2026-12, value: 0.00068, source: "Portale Offerte"}
    - {classes: [BTA6], from: 2026-07, to: 2026-12, value: 0.00066, source: "Portale Offerte"}
  distribution.fixed:
    - {classes: [BTA1, BTA2, BTA3, BTA6], from: 2025-01, to: 2025-09, value: 5.6914, source: "Portale Offerte"}
    - {classes: [BTA4, BTA5], from: 2025-01, to: 2025-09, value: 6.2605, source: "Portale Offerte"}
    - {classes: [BTA1, BTA2, BTA3, BTA6], from: 2025-10, to: 2025-12, value: 5.6914, source: "Portale Offerte",
       derived: "2025 Q3 prolonged; matches the totals of simulatore-bollette"}
    - {classes: [BTA4, BTA5], from: 2025-10, to: 2025-12, value: 6.2605, source: "Portale Offerte",
       derived: "2025 Q3 prolonged; matches the totals of simulatore-bollette"}
    - {classes: [BTA1, BTA2, BTA3, BTA6], from: 2026-01, to: 2026-06, value: 5.3471, source: "Portale Offerte",
       derived: "2026 Q3 applied backwards; matches simulatore-bollette and an Edison bill"}
    - {classes: [BTA4, BTA5], from: 2026-01, to: 2026-06, value: 5.8818, source: "Portale Offerte",
       derived: "2026 Q3 applied backwards; matches simulatore-bollette and an Edison bill"}
    - {classes: [BTA1, BTA2, BTA3, BTA6], from: 2026-07, to: 2026-12, value: 5.3471, source: "Portale Offerte"}
    - {classes: [BTA4, BTA5], from: 2026-07, to: 2026-12, value: 5.8818, source: "Portale Offerte"}
  distribution.power:
    - {classes: [BTA1, BTA6], from: 2025-01, to: 2025-09, value: 35.2511, source: "Portale Offerte"}
    - {classes: [BTA2], from: 2025-01, to: 2025-09, value: 33.386, source: "Portale Offerte"}
    - {classes: [BTA3, BTA4, BTA5], from: 2025-01, to: 2025-09, value: 37.1162, source: "Portale Offerte"}
    - {classes: [BTA1, BTA6], from: 2025-10, to: 2025-12, value: 35.2511, source: "Portale Offerte",
       derived: "2025 Q3 prolonged; matches the totals of simulatore-bollette"}
    - {classes: [BTA2], from: 2025-10, to: 2025-12, value: 33.386, source: "Portale Offerte",
       derived: "2025 Q3 prolonged; matches the totals of simulatore-bollette"}
    - {classes: [BTA3, BTA4, BTA5], from: 2025-10, to: 2025-12, value: 37.1162, source: "Portale Offerte",
       derived: "2025 Q3 prolonged; matches the totals of simulatore-bollette"}
    - {classes: [BTA1, BTA6], from: 2026-01, to: 2026-06, value: 32.9297, source: "Portale Offerte",
       derived: "2026 Q3 applied backwards; matches simulatore-bollette and an Edison bill"}
    - {classes: [BTA2], from: 2026-01, to: 2026-06, value: 31.1874, source: "Portale Offerte",
       derived: "2026 Q3 applied backwards; matches simulatore-bollette and an Edison bill"}
    - {classes: [BTA3], from: 2026-01, to: 2026-03, value: 2.889333, unit: EUR/kW/month, source: "Edison bill"}
    - {classes: [BTA4, BTA5], from: 2026-01, to: 2026-06, value: 34.672, source: "Portale Offerte",
       derived: "2026 Q3 applied backwards; matches simulatore-bollette and an Edison bill"}
    - {classes: [BTA3], from: 2026-04, to: 2026-06, value: 34.672, source: "Portale Offerte",
       derived: "2026 Q3 applied backwards; matches simulatore-bollette and an Edison bill"}
    - {classes: [BTA1, BTA6], from: 2026-07, to: 2026-12, value: 32.9297, source: "Portale Offerte"}
    - {classes: [BTA2], from: 2026-07, to: 2026-12, value: 31.1874, source: "Portale Offerte"}
    - {classes: [BTA3, BTA4, BTA5], from: 2026-07, to: 2026-12, value: 34.672, source: "Portale Offerte"}
  metering:
    - {classes: [BTA], from: 2025-01, to: 2025-09, value: 21.7815, source: "Portale Offerte"}
    - {classes: [BTA], from: 2025-10, to: 2025-12, value: 21.7815, source: "Portale Offerte",
       derived: "2025 Q3 prolonged; matches the totals of simulatore-bollette"}
    - {classes: [BTA], from: 2026-01, to: 2026-06, value: 21.8469, source: "Portale Offerte",
       derived: "2026 Q3 applied backwards; matches simulatore-bollette and an Edison bill"}
    - {classes: [BTA], from: 2026-07, to: 2026-12, value: 21.8469, source: "Portale Offerte"}
  network_total.energy:
    - {classes: [BTA6], from: 2024-07, to: 2024-09, value: 0.0112, source: "Enel business bill"}
    - {classes: [BTA2], from: 2024-10, to: 2024-12, value: 0.01122, source: "Enel business bill"}
  network_total.fixed:
    - {classes: [BTA6], from: 2024-07, to: 2024-09, value: 2.166108, unit: EUR/month, source: "Enel business bill"}
    - {classes: [BTA2], from: 2024-10, to: 2024-12, value: 2.166108, unit: EUR/month, source: "Enel business bill"}
  network_total.power:
    - {classes: [BTA6], from: 2024-07, to: 2024-09, value: 2.613217, unit: EUR/kW/month, source: "Enel business bill"}
    - {classes: [BTA2], from: 2024-10, to: 2024-12, value: 2.47495, unit: EUR/kW/month, source: "Enel business bill"}
  sigma1:
    - {classes: [TD], from: 2024-01, to: 2024-12, value: 22.08, source: "Acea bills"}
    - {classes: [TD], from: 2025-01, to: 2025-09, value: 22.8, source: "Portale Offerte"}
    - {classes: [TD], from: 2025-10, to: 2025-12, value: 22.8, source: "Octopus bills"}
    - {classes: [TD], from: 2026-01, to: 2026-06, value: 23.04, source: "electr-it-ha"}
    - {classes: [TD], from: 2026-07, to: 2026-12, value: 23.04, source: "Portale Offerte"}
  sigma2:
    - {classes: [TD], from: 2024-01, to: 2024-12, value: 22.2, source: "Acea bills"}
    - {classes: [TD], from: 2025-01, to: 2025-09, value: 25.08, source: "Portale Offerte"}
    - {classes: [TD], from: 2025-10, to: 2025-12, value: 25.08, source: "Octopus bills"}
    - {classes: [TD], from: 2026-01, to: 2026-06, value: 23.52, source: "electr-it-ha"}
    - {classes: [TD], from: 2026-07, to: 2026-12, value: 23.52, source: "Portale Offerte"}
  sigma3:
    - {classes: [TD], from: 2024-01, to: 2024-12, value: 0.01057, source: "Acea bills",
       derived: "a printed 0.0122 less 0.00163 of UC3 and UC6"}
    - {classes: [TD], from: 2025-01, to: 2025-09, value: 0.01189, source: "Portale Offerte"}
    - {classes: [TD], from: 2025-10, to: 2025-12, value: 0.01189, source: "Octopus bills"}
    - {classes: [TD], from: 2026-01, to: 2026-06, value: 0.0119, source: "electr-it-ha"}
    - {classes: [TD], from: 2026-07, to: 2026-12, value: 0.0119, source: "Portale Offerte"}
  transmission:
    - {classes: [BTA], from: 2025-01, to: 2025-09, value: 0.01189, source: "Portale Offerte"}
    - {classes: [BTA], from: 2025-10, to: 2025-12, value: 0.01189, source: "Portale Offerte",
       derived: "2025 Q3 prolonged; matches the totals of simulatore-bollette"}
    - {classes: [BTA1, BTA2, BTA4, BTA5, BTA6], from: 2026-01, to: 2026-06, value: 0.0119, source: "Portale Offerte",
       derived: "2026 Q3 applied backwards; matches simulatore-bollette and an Edison bill"}
    - {classes: [BTA3], from: 2026-01, to: 2026-03, value: 0.0119, source: "Edison bill"}
    - {classes: [BTA3], from: 2026-04, to: 2026-06, value: 0.0119, source: "Portale Offerte",
       derived: "2026 Q3 applied backwards; matches simulatore-bollette and an Edison bill"}
    - {classes: [BTA], from: 2026-07, to: 2026-12, value: 0.0119, source: "Portale Offerte"}
  uc3:
    - {classes: [BT], from: 2024-01, to: 2024-12, value: 0.00156, source: "Enel business bill",
       derived: "a printed UC3+UC6 of 0.00163, divided in the proportions of 2025"}
    - {classes: [BT], from: 2025-01, to: 2025-09, value: 0.00156, source: "Portale Offerte"}
    - {classes: [BTA], from: 2025-10, to: 2025-12, value: 0.00156, source: "Portale Offerte",
       derived: "2025 Q3 prolonged; matches the totals of simulatore-bollette"}
    - {classes: [TD], from: 2025-10, to: 2025-12, value: 0.00156, source: "Octopus bills"}
    - {classes: [BTA1, BTA2, BTA4, BTA5, BTA6], from: 2026-01, to: 2026-06, value: 0.00276, source: "Portale Offerte",
       derived: "2026 Q3 applied backwards; matches simulatore-bollette and an Edison bill"}
    - {classes: [BTA3], from: 2026-01, to: 2026-03, value: 0.00276, source: "Edison bill"}
    - {classes: [TD], from: 2026-01, to: 2026-06, value: 0.00276, source: "electr-it-ha"}
    - {classes: [BTA3], from: 2026-04, to: 2026-06, value: 0.00276, source: "Portale Offerte",
       derived: "2026 Q3 applied backwards; matches simulatore-bollette and an Edison bill"}
    - {classes: [BT], from: 2026-07, to: 2026-12, value: 0.00276, source: "Portale Offerte"}
  uc6.energy:
    - {classes: [BT], from: 2024-01, to: 2024-12, value: 0.00007, source: "Enel business bill",
       derived: "a printed UC3+UC6 of 0.00163, divided in the proportions of 2025"}
    - {classes: [BT], from: 2025-01, to: 2025-09, value: 0.00007, source: "Portale Offerte"}
    - {classes: [BTA], from: 2025-10, to: 2025-12, value: 0.00007, source: "Portale Offerte",
       derived: "2025 Q3 prolonged; matches the totals of simulatore-bollette"}
    - {classes: [TD], from: 2025-10, to: 2025-12, value: 0.00007, source: "Octopus bills"}
    - {classes: [BTA], from: 2026-01, to: 2026-06, value: 0.00007, source: "Portale Offerte",
       derived: "2026 Q3 applied backwards; matches simulatore-bollette and an Edison bill"}
    - {classes: [TD], from: 2026-01, to: 2026-06, value: 0.00007, source: "electr-it-ha"}
    - {classes: [BT], from: 2026-07, to: 2026-12, value: 0.00007, source: "Portale Offerte"}
  uc6.fixed:
    - {classes: [BTA], from: 2024-07, to: 2024-12, value: 1.6824, source: "Enel business bill",
       derived: "0.1402 a month on the bills of a BTA2 and a BTA6 point"}
    - {classes: [BTA], from: 2025-01, to: 2025-09, value: 1.6824, source: "Portale Offerte"}
    - {classes: [BTA], from: 2025-10, to: 2025-12, value: 1.6824, source: "Portale Offerte",
       derived: "2025 Q3 prolonged; matches the totals of simulatore-bollette"}
    - {classes: [BTA], from: 2026-01, to: 2026-06, value: 1.6824, source: "Portale Offerte",
       derived: "2026 Q3 applied backwards; matches simulatore-bollette and an Edison bill"}
    - {classes: [BTA], from: 2026-07, to: 2026-12, value: 1.6824, source: "Portale Offerte"}
  uc6.power:
    - {classes: [TD], from: 2024-01, to: 2024-12, value: 0.1988, source: "Acea bills"}
    - {classes: [TD], from: 2025-01, to: 2025-09, value: 0.1988, source: "Portale Offerte"}
    - {classes: [TD], from: 2025-10, to: 2025-12, value: 0.1988, source: "Octopus bills"}
    - {classes: [TD], from: 2026-01, to: 2026-06, value: 0.1988, source: "electr-it-ha"}
    - {classes: [TD], from: 2026-07, to: 2026-12, value: 0.1988, source: "Portale Offerte"}
