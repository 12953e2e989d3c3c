format: 3

# How results are asked for on a form. Nothing here changes a diagnosis.
entry:
  round_form: walk_down

  sections:
    tank:
      title: Tank and radiators
      family: walk_down
      exams: [top_oil_gauge, winding_gauge, tank_oil_level, tank_leakage, breather, tap_changer_oil_level,
              radiator_visual, radiator_temperature_drop]
    protection:
      title: Protection
      family: walk_down
      exams: [gas_relay, pressure_relief, sudden_pressure_relay, differential_relay]
      own_form: Trip or relay alarm
      taken_for_events: [trip, tripped, relay trip, alarm, relay alarm]
    bushings: {title: Bushings, family: walk_down, part: bushing}
    fans: {title: Fans, family: walk_down, part: fan, absent_when: {cooling: [ONAN, OFWF, ODWF]}}
    pumps: {title: Pumps, family: walk_down, part: pump, absent_when: {cooling: [ONAN, ONAF]}}

  # Files and commands take every word of an exam. A form offers each meaning once.
  choices:
    tank_oil_level: [normal, low, empty]
    tank_leakage: [dry, weeping, leaking, severe]
    breather: [normal, saturated]
    tap_changer_oil_level: [normal, low, high, empty]
    radiator_visual: [normal, dirty, blocked]
    gas_relay: &relay [normal, alarm, tripped]
    sudden_pressure_relay: *relay
    differential_relay: *relay
    pressure_relief: [normal, operated]
    bushing_oil_level: [normal, low, empty]
    fan_power_supply: [normal, tripped]
    fan_running: [running, stopped]
    fan_rotation: [normal, reversed]
    fan_visual: [normal, cracked]
    pump_running: [running, stopped]
    pump_noise: [quiet, noisy]
    pump_leakage: [dry, weeping, leaking]
    pump_flow_gauge: [steady, fluctuating]
    oil_flow: [normal, low, no flow]
    sulfur: [noncorrosive, corrosive]

  # When to ask "is this right?". Model-labelled: a factor of 5 catches a slipped decimal point, and `change` keeps
  # the question away from values near zero. An exam's row wins over its unit's, and that over the first.
  far: {factor: 5}
  # A result with last year's date counts as old news, and later results may then let its instruction lapse.
  far_days_back: 183
  far_by_unit:
    °C: {factor: 1, change: 45}
    K: {factor: 1, change: 15}
    h: {change: 24}
    "%": {change: 1}
    ppm: {change: 40}
    pF: &steady {factor: 1.5}
    Ω: {factor: 2}
    kV: {factor: 3}
    mN/m: {factor: 2}
    MΩ: {factor: 8}
    mm/s: {change: 2}
    mg KOH/g: {change: 0.08}
    A: {change: 0.1}
  far_by_exam:
    c2h2: {change: 3}
    co: {change: 200}
    co2: {change: 2000}
    o2: {change: 10000}
    water: {change: 20}
    furfural: &furan {change: 0.3}
    hmf_5: *furan
    fol_2: *furan
    acf_2: *furan
    mef_5: *furan
    methanol: *furan
    oil_color: {factor: 1, change: 3}
    oil_dissipation_factor_90c: {change: 0.02}
    turns_ratio_measured: *steady
    turns_ratio_nameplate: *steady
    dp: {factor: 2}
