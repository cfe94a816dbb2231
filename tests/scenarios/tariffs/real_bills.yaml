# What the real bills charge, where the shipped values have a hole or differ.
rates:
  dispatching:
    - {classes: [TD], from: 2026-01, to: 2026-03, value: 0.01066, unit: EUR/kWh_with_losses, source: Octopus bills}
    - {classes: [BTA6], from: 2024-07, to: 2024-07, value: 0.00645, source: Enel business bill}
  metering:
    - {classes: [BTA3], from: 2026-03, to: 2026-03, value: 1.64, unit: EUR/month, source: Edison bill}
  uc6.fixed:
    - {classes: [BTA6], from: 2024-07, to: 2024-07, value: 0.1402, unit: EUR/month, source: Enel business bill}
