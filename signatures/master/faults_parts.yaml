format: 3

# No specialist has reviewed these.
faults:
  winding.earth_fault:
    title: Earth fault in a winding
    severity: critical
    description: A winding or its lead has a conducting path to the core or the tank.
    action: Disconnect the cables and arresters, and repeat the test. If the result is confirmed, inspect inside the tank.
    outage: true
    origin: &own {source: model-labelled}
    by_products: [insulation_resistance, polarization_index, winding_power_factor]
    checks: [insulation_resistance]
    features:
      winding_to_earth: {value: unacceptable, effectiveness: very_high}

  winding.bad_connection:
    title: Open or bad connection
    severity: high
    description: A joint, a contact or a strand in one phase has a high resistance, and heats up under load.
    action: Repeat the test with clean clamps. If the result is confirmed, inspect that phase's bushing lead, joints and tap contacts.
    outage: true
    origin: *own
    gas_patterns: [thermal]
    by_products: [h2, c2h4, hydrocarbon_gases, rogers_thermal]
    features:
      winding_resistance: {value: abnormal, effectiveness: very_high}
      hot_metal_gases: {value: marginal, effectiveness: low}

  winding.internal_fault_trip:
    title: The protection has tripped for a fault inside
    severity: critical
    description: A differential or sudden-pressure relay has operated. Only tests can show that it did so wrongly.
    action: Analyse the gases in the oil, test the windings, and read the relay's fault record.
    origin: *own
    repaired_in: protection
    checks: [turns_ratio, winding_resistance, gas]
    features:
      differential_relay: {value: abnormal, effectiveness: very_high}
      sudden_pressure_relay: {value: abnormal, effectiveness: high}

  core.magnetised:
    title: A magnetised core
    repaired_in: core_magnetism
    severity: low
    kind: upkeep
    description: Direct current from a resistance test leaves the core magnetised. That upsets later tests, and is harmless.
    action: Demagnetise the core, and repeat the tests. If the results stay odd, look for shorted turns.
    outage: true
    origin: *own
    features:
      excitation_current: {value: marginal, effectiveness: high}
      sfra_low_frequency_rise: {value: marginal, effectiveness: medium}

  tap_changer.bad_contact:
    title: A bad contact on one tap
    severity: high
    description: The winding's resistance is higher on one tap than on those beside it.
    action: Run the tap changer through its range several times, and repeat the test. If the result is confirmed, renew that contact.
    outage: true
    origin: *own
    gas_patterns: [thermal]
    by_products: [h2, c2h4, hydrocarbon_gases, rogers_thermal]
    prior: 0.01
    features:
      tap_resistance_step: {value: marginal, effectiveness: very_high}
      hot_metal_gases: {value: marginal, effectiveness: low}

  oil_pump.stopped:
    title: Oil pump has stopped
    severity: high
    description: Without its pump, a unit with forced oil flow can carry little or no load.
    action: Check the pump's supply, control and valves, and change over to the standby pump.
    origin: *own
    when: {cooling: [OFAF, OFWF, ODAF, ODWF, unknown]}
    features:
      pump_running: {value: abnormal, effectiveness: very_high}
      oil_flow: {value: abnormal, effectiveness: very_high}

  oil.particle_contamination:
    title: Oil contaminated with particles
    severity: low
    kind: upkeep
    description: Fibres, carbon or metal in the oil lower its dielectric strength. A dirty sample looks the same.
    action: Confirm with a carefully drawn sample, find out what the particles are made of, and filter the oil.
    origin: *own
    features:
      particle_count: {value: marginal, effectiveness: very_high}

  connection.hot_joint:
    title: Hot outside joint
    severity: high
    description: A loose or corroded terminal heats up under load, and can damage the bushing under it.
    action: "Repair the joint: open it, clean it, and tighten it to its torque. Then scan it again under load."
    outage: true
    origin: *own
    features:
      thermography: {value: abnormal, effectiveness: very_high}
      infrared_temperature_rise: {value: abnormal, effectiveness: very_high}

  bushing.surface_or_tap_losses:
    title: Losses in a bushing's porcelain or test tap
    severity: low
    kind: upkeep
    description: Dirt and damp on the outside are the usual cause. A crack or water inside gives the same result.
    action: Clean and dry the porcelain and the test tap, and repeat the test. If the result is confirmed, look for cracks and leaks.
    outage: true
    origin: *own
    features:
      bushing_hot_collar: {value: marginal, effectiveness: high}
      bushing_c2_power_factor: {value: marginal, effectiveness: high}

  bushing.failed_test_tap:
    title: A bushing's test tap has broken down
    severity: critical
    description: Water, or arcing at a tap that lost its earth, has made its insulation conduct. The bushing can burst.
    action: Open the test tap, and look for water and burn marks. Replace the bushing if it has arced.
    outage: true
    origin: *own
    checks: [bushing]
    features:
      bushing_c2_power_factor: {value: abnormal, effectiveness: very_high}

  bushing.partial_discharge:
    title: Partial discharge in a bushing
    severity: critical
    description: Discharges in wet or poorly impregnated paper make hydrogen. The power factor may still be good.
    action: Sample the bushing again, and plan to replace it.
    outage: true
    origin: *own
    checks: [bushing]
    by_products: [bushing_ch4, bushing_c2h6]
    features:
      bushing_h2: {value: marginal, effectiveness: very_high}

  bushing.arcing:
    title: Arcing in a bushing
    severity: critical
    description: Acetylene comes from sparking at a loose contact or the test tap, or from punctured layers.
    action: Replace the bushing, and look at its test tap.
    outage: true
    origin: *own
    checks: [bushing]
    by_products: [bushing_h2, bushing_ch4, bushing_c2h6, bushing_c2h4]
    features:
      bushing_c2h2: {value: abnormal, effectiveness: very_high}

  bushing.overheating:
    title: Overheating in a bushing
    severity: high
    description: A bad joint on the conductor, or overload, heats the oil and the paper.
    action: Scan the bushing under load, and check the joints of its conductor at an outage.
    action_while_off: Check the joints of the bushing's conductor.
    origin: *own
    features:
      bushing_c2h4: {value: marginal, effectiveness: very_high}
      bushing_ch4: {value: marginal, effectiveness: medium}
      bushing_c2h6: {value: marginal, effectiveness: medium}
      bushing_co: {value: marginal, effectiveness: low}
