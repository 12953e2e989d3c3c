format: 3

# Features and their effectiveness are the report's (Appendix B). Titles, severities and actions are model-labelled.
faults:
  bushing.low_dielectric_strength:
    title: Bushing insulation is weakening
    severity: critical
    description: >-
      Moisture or ageing has raised the losses of a bushing's insulation. A failing bushing can burst and start a
      fire.
    action: >-
      Look for an oil leak, and repeat the test with the bushing clean and dry. Replace the bushing if the result
      holds.
    outage: true
    origin: &inl {source: inl_2014, confirmed: original}
    checks: [bushing]
    features:
      bushing_c2_capacitance: {value: unacceptable, effectiveness: high}
      bushing_power_factor: {value: abnormal, effectiveness: high}
      bushing_tan_delta: {value: abnormal, effectiveness: high}
      bushing_oil_level: {value: abnormal, effectiveness: medium}

  core.displaced_winding_core:
    title: Displaced winding or core
    severity: high
    description: >-
      A through-fault or a knock in transport has moved a winding or the core, so the next short circuit may break it.
    action: Compare with sister units, and inspect inside before the unit meets another short circuit.
    outage: true
    origin: *inl
    checks: [winding_shape, turns_ratio]
    features:
      sweep_frequency_response: {value: abnormal, effectiveness: high}
      impulse_frequency_response: {value: abnormal, effectiveness: high}

  core.heating:
    title: Heating in the core
    severity: high
    description: Shorted laminations or a second core earth drive circulating currents that overheat the oil.
    action: Compare the gassing with voltage and with load. A fault in the core follows the voltage.
    origin: *inl
    gas_patterns: [thermal]
    features:
      hydrocarbon_gases: {value: abnormal, effectiveness: medium}
      turns_ratio: {value: abnormal, effectiveness: high}

  oil_pump.cavitation:
    title: Oil pump cavitation
    severity: medium
    description: The pump is starved of oil or draws air. It wears, and may carry bubbles and metal into the windings.
    action: Check the inlet valve, the oil level and the seals on the suction side.
    origin: *inl
    features:
      pump_noise: {value: abnormal, effectiveness: high}

  oil_pump.leakage:
    title: Oil pump leak
    severity: medium
    kind: upkeep
    description: Oil escapes at the pump, and air and water can enter the same way.
    action: Check the oil level, contain the spill, and renew the gasket or seal.
    origin: *inl
    features:
      pump_leakage: {value: abnormal, effectiveness: very_high}

  oil_pump.improper_rotation:
    title: Oil pump runs backwards
    severity: medium
    description: A reversed pump moves little oil, so the windings run hotter than the gauges suggest.
    action: Check the phase sequence of the pump's supply.
    origin: *inl
    features:
      pump_noise: {value: abnormal, effectiveness: medium}
      pump_flow_gauge: {value: fluctuating, effectiveness: high}

  oil_pump_motor.degradation:
    title: Pump motor insulation is failing
    severity: medium
    description: The motor's winding insulation has aged or is damp.
    action: Change over to the standby pump, then dry, rewind or replace the motor.
    origin: *inl
    features:
      pump_motor_insulation: {value: abnormal, effectiveness: high}

  oil.contamination:
    title: Contaminated or oxidised oil
    severity: low
    kind: upkeep
    description: The oil carries oxidation products or foreign matter, which end as sludge on the windings.
    action: Confirm with a new sample, then plan to reclaim or replace the oil.
    origin: *inl
    features:
      interfacial_tension: {value: abnormal, effectiveness: high}
      oil_color: {value: change, effectiveness: high}
      o2: {value: abnormal, effectiveness: high}
      sulfur: {value: abnormal, effectiveness: medium}
      dielectric_response: {value: marginal, effectiveness: high}

  oil.acidity:
    title: Acidic oil
    severity: medium
    kind: upkeep
    description: Oxidation has made the oil acidic, and acid speeds the ageing of paper.
    action: Plan to reclaim or replace the oil, and restore its inhibitor.
    origin: *inl
    features:
      acid_number: {value: abnormal, effectiveness: very_high}

  oil.low_dielectric_strength:
    title: Wet or weak oil
    severity: medium
    kind: upkeep
    description: Water or particles have lowered the voltage that the oil can withstand.
    action: Confirm with a carefully drawn sample. Then dry and filter the oil, and find where water gets in.
    origin: *inl
    gas_patterns: []
    features:
      breakdown_voltage: {value: abnormal, effectiveness: very_high}
      water: {value: abnormal, effectiveness: high}
      interfacial_tension: {value: abnormal, effectiveness: medium}
      hydrocarbon_gases: {value: marginal, effectiveness: medium}
      oil_power_factor: {value: abnormal, effectiveness: very_high}

  oil.thermal_degradation:
    title: Overheated oil
    severity: medium
    description: Heat is breaking the oil down into hydrocarbon gases and carbon oxides.
    action: Review the loading and the cooling.
    origin: *inl
    gas_patterns: [thermal]
    features:
      co2_co_ratio: {value: marginal, effectiveness: high}
      co: {value: marginal, effectiveness: high}
      hydrocarbon_gases: {value: marginal, effectiveness: high}

  radiator.blocked:
    title: Blocked radiator
    severity: high
    description: A closed valve, sludge or dirty fins keep a radiator from shedding heat.
    action: Check the valves, clean the fins, and hold the load down until cooling is back.
    origin: *inl
    features:
      oil_overtemperature_time: {value: abnormal, effectiveness: medium}
      oil_flow: {value: marginal, effectiveness: medium}
      radiator_temperature_drop: {value: marginal, effectiveness: very_high}
      radiator_visual: {value: abnormal, effectiveness: high}

  tap_changer.contact_binding:
    title: Tap-changer contacts stick
    severity: medium
    description: The contacts of the de-energised tap changer stick or wear unevenly.
    action: Inspect the contacts and linkage, and check ratio and resistance before energising.
    outage: true
    origin: *inl
    features:
      particle_count: {value: abnormal, effectiveness: high}
      tap_changer_manual_operation: {value: abnormal, effectiveness: high}

  winding_insulation.thermal_degradation:
    title: Paper aged by heat
    severity: medium
    description: >-
      Heat has shortened the cellulose of the winding paper. Brittle paper tears in a short circuit, and cannot be
      restored.
    action: Keep the paper dry and the cooling sound, and plan by the life estimate.
    origin: *inl
    gas_patterns: [thermal]
    features:
      co2_co_ratio: {value: marginal, effectiveness: high}
      co: {value: marginal, effectiveness: medium}
      rogers_thermal: {value: marginal, effectiveness: high}
      furfural: {value: marginal, effectiveness: high}
      dp: {value: marginal, effectiveness: very_high}
      winding_overtemperature_time: {value: abnormal, effectiveness: high}

  winding_insulation.electrical_degradation:
    title: Electrical discharge in the insulation
    severity: critical
    description: Discharges are breaking down oil and paper. Gas alone cannot say where in the tank they are.
    action: Find the discharge with an acoustic survey or electrical tests.
    action_while_off: Find the discharge with electrical tests, with the unit off.
    origin: *inl
    gas_patterns: [discharge, partial_discharge]
    checks: [turns_ratio, winding_resistance, gas]
    features:
      acid_number: {value: abnormal, effectiveness: medium}
      rogers_electrical: {value: marginal, effectiveness: high}
      c2h2: {value: marginal, effectiveness: very_high}
      h2: {value: marginal, effectiveness: very_high}
      h2_and_c2h2: {value: marginal, effectiveness: high}

  fan_motor.fails_to_operate:
    title: Cooling fan has lost its supply
    severity: high
    description: A fan has lost its supply, so the unit cannot carry its forced-cooled rating.
    action: Restore the fan's supply, and keep to the self-cooled rating until then.
    origin: *inl
    by_products: [fan_running]
    features:
      fan_power_supply: {value: interruption, effectiveness: high}
      oil_overtemperature_time: {value: abnormal, effectiveness: medium}

  fan_motor.improper_rotation:
    title: Cooling fan runs backwards
    severity: medium
    kind: upkeep
    description: A reversed fan moves little air through the radiator.
    action: Check the phase sequence of the fan's supply.
    origin: *inl
    features:
      fan_rotation: {value: change, effectiveness: very_high}
      oil_overtemperature_time: {value: abnormal, effectiveness: low}

  fan_motor.performance_degradation:
    title: Fan motor is wearing out
    severity: low
    kind: upkeep
    description: Worn bearings or unbalance make the motor vibrate and lose speed.
    action: Lubricate, balance or replace the motor at the next routine visit.
    origin: *inl
    features:
      fan_vibration: {value: marginal, effectiveness: very_high}
      oil_overtemperature_time: {value: abnormal, effectiveness: medium}

  tap_drive.erratic_operation:
    title: Tap drive runs erratically
    severity: medium
    description: The drive draws uneven power, which points to friction or a control fault. It may stall between taps.
    action: Block automatic tap changing until the drive and its controls have been checked.
    origin: *inl
    features:
      tap_drive_motor_power: {value: marginal, effectiveness: high}
