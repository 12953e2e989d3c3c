format: 3

# No specialist has reviewed these. The Idaho report names the first two and gives them no features.
faults:
  tap_changer.contact_overheating:
    title: Tap-changer contacts overheat (coking)
    severity: high
    description: Carbon builds up on a hot contact and makes it hotter still.
    action: Clean or renew the contacts.
    outage: true
    origin: &own {source: model-labelled}
    by_products: [h2, c2h4, hydrocarbon_gases, rogers_thermal]
    gas_patterns: [thermal]
    features:
      tap_changer_temperature_rise: {value: marginal, effectiveness: very_high}
      tap_contact_resistance: {value: abnormal, effectiveness: very_high}
      winding_resistance: {value: abnormal, effectiveness: low}
      hot_metal_gases: {value: marginal, effectiveness: low}

  fan.structural_degradation:
    title: Damaged fan
    severity: low
    kind: upkeep
    description: A blade, guard or mounting is cracked, bent or loose.
    action: Stop that fan, and repair or replace it.
    origin: *own
    features:
      fan_visual: {value: abnormal, effectiveness: very_high}
      fan_vibration: {value: abnormal, effectiveness: medium}

  fan_motor.stalled:
    title: Cooling fan does not start
    severity: high
    description: A fan does not start when called for, so the unit cannot carry its forced-cooled rating.
    action: Check its supply, control and motor, and keep to the self-cooled rating until it runs.
    origin: *own
    features:
      fan_running: {value: abnormal, effectiveness: very_high}

  oil.too_hot:
    title: Running too hot
    severity: high
    description: A temperature is above the loading guide's limit, from overload or failed cooling, or is misread.
    action: Check the fans, pumps and valves, and confirm the reading with an infrared camera.
    action_while_off: Check the fans, pumps, valves and gauges.
    origin: *own
    features:
      top_oil_gauge: {value: abnormal, effectiveness: very_high}
      winding_gauge: {value: abnormal, effectiveness: very_high}
      oil_emergency_time: {value: abnormal, effectiveness: very_high}

  tank.low_oil:
    title: Oil level is low
    severity: high
    description: Below the gauge's range, oil may stop circulating through the radiators and leave live parts bare.
    action: Find the leak, and top up the oil.
    origin: *own
    features:
      tank_oil_level: {value: abnormal, effectiveness: very_high}

  tank.leakage:
    title: Oil leaks from the tank
    severity: medium
    kind: upkeep
    description: A gasket, weld, valve or radiator lets oil out, and may let water in.
    action: Contain the oil, watch its level, and repair the leak.
    origin: *own
    features:
      tank_leakage: {value: abnormal, effectiveness: very_high}

  tank.overpressure:
    title: Pressure relief has operated
    repaired_in: protection
    severity: critical
    description: The tank has been overpressured, by a fault inside or by overfilling or a blocked breather.
    action: Find out why the pressure rose. The gases in the oil show whether there was a fault inside.
    origin: *own
    features:
      pressure_relief: {value: abnormal, effectiveness: very_high}

  tank.spent_breather:
    title: Breather desiccant is used up
    repaired_in: breather
    severity: low
    kind: upkeep
    description: Saturated desiccant lets moist air into the conservator.
    action: Renew the desiccant, and check the breather's oil seal.
    origin: *own
    features:
      breather: {value: abnormal, effectiveness: very_high}

  winding_insulation.partial_discharge:
    title: Partial discharge
    severity: high
    description: Small discharges in voids or wet insulation make hydrogen and slowly erode the paper.
    action: Find the source of the discharge, and check that the insulation is dry.
    origin: *own
    # Low, like stray gassing's, so that neither takes hydrogen from the published fault until its own pattern shows.
    prior: 0.006
    gas_patterns: [partial_discharge]
    by_products: [hydrocarbon_gases]
    features:
      partial_discharge_gases: {value: marginal, effectiveness: very_high}
      h2: {value: marginal, effectiveness: medium}
      partial_discharge_test: {value: abnormal, effectiveness: very_high}

  oil.arcing:
    title: Arcing in the oil
    severity: critical
    description: >-
      The gases are those of sparking or an arc: a loose or floating part, a flashover, or a failing selector.
    action: Find the source with a discharge survey and electrical tests.
    action_while_off: Find the source with electrical tests and an inspection inside the tank.
    outage: true
    origin: *own
    # Narrower than the published electrical fault, which the same gases support, so it starts lower.
    prior: 0.01
    by_products: [hydrocarbon_gases]
    gas_patterns: [discharge]
    repaired_in: winding
    checks: [turns_ratio, winding_resistance, gas]
    features:
      arcing_gases: {value: marginal, effectiveness: very_high}
      gas_relay: {value: abnormal, effectiveness: medium}

  oil.free_gas:
    title: The gas relay has operated
    repaired_in: protection
    severity: critical
    description: Free gas or a surge of oil reached the relay. It may be from a fault inside, or only air from a leak.
    action: Analyse the gas from the relay. Air points to a leak, and gas that burns points to a fault inside.
    origin: *own
    features:
      gas_relay: {value: abnormal, effectiveness: very_high}

  winding.overheated_metal:
    title: Overheated metal or joint
    severity: critical
    description: A bad joint, a worn contact or stray flux heats metal above 300 °C.
    action: Compare the gassing with the load. A bad joint or contact makes more gas at high load.
    action_while_off: With the unit off, measure the winding resistance on every tap, and the core's insulation.
    origin: *own
    by_products: [h2, rogers_thermal]
    gas_patterns: [thermal]
    checks: [winding_resistance, gas]
    features:
      hot_metal_gases: {value: marginal, effectiveness: very_high}
      c2h4: {value: abnormal, effectiveness: medium}
      hydrocarbon_gases: {value: marginal, effectiveness: high}

  oil.mild_overheating:
    title: Mild overheating
    severity: low
    description: Oil held below 250 °C for long gives off ethane and methane. It is common in older, well-loaded units.
    action: Review the loading and the cooling.
    origin: *own
    gas_patterns: [thermal]
    features:
      mild_overheating_gases: {value: marginal, effectiveness: very_high}
      low_heat_gases: {value: marginal, effectiveness: high}
      hydrocarbon_gases: {value: marginal, effectiveness: high}

  oil.stray_gassing:
    title: Stray gassing
    severity: low
    description: Some oils give off hydrogen, methane and ethane at ordinary temperatures, with no fault behind it.
    action: A stray-gassing test in the laboratory can confirm that there is no fault.
    origin: *own
    prior: 0.006
    gas_patterns: [stray]
    by_products: [low_heat_gases]
    features:
      stray_gases: {value: marginal, effectiveness: very_high}
      h2: {value: marginal, effectiveness: low}
      hydrocarbon_gases: {value: marginal, effectiveness: low}

  winding_insulation.wet_paper:
    title: Wet paper
    repaired_in: paper_moisture
    severity: medium
    kind: upkeep
    description: Wet paper ages several times faster, and can release bubbles on a sudden overload.
    action: Find where water gets in, and plan to dry the unit. Wet paper must not be overloaded.
    origin: *own
    features:
      water_in_paper: {value: abnormal, effectiveness: very_high}
      relative_saturation: {value: abnormal, effectiveness: medium}
      water: {value: abnormal, effectiveness: medium}
      winding_power_factor: {value: marginal, effectiveness: medium}
      insulation_resistance: {value: abnormal, effectiveness: low}
      polarization_index: {value: abnormal, effectiveness: low}
      dielectric_response: {value: marginal, effectiveness: medium}

  oil.corrosive_sulfur:
    title: Corrosive sulphur
    severity: medium
    kind: upkeep
    description: Sulphur compounds in the oil lay conducting copper sulphide into the paper of hot windings.
    action: Passivate or change the oil, and avoid long spells at high load.
    origin: *own
    features:
      sulfur: {value: abnormal, effectiveness: very_high}
      dbds: {value: marginal, effectiveness: high}
      passivator: {value: abnormal, effectiveness: medium}

  oil.inhibitor_depleted:
    title: Oil is losing its oxidation stability
    severity: low
    kind: upkeep
    description: The inhibitor is used up, or sludge has begun to form.
    action: Top up the inhibitor; reclaim the oil first if it holds sludge.
    origin: *own
    features:
      inhibitor: {value: marginal, effectiveness: high}
      sludge: {value: abnormal, effectiveness: high}

  winding.shorted_turns:
    title: Shorted turns
    severity: critical
    description: Turn insulation has failed, and a large current circulates in the shorted loop.
    action: Repeat the tests, then inspect inside the tank.
    outage: true
    origin: *own
    by_products: [gas_relay, sweep_frequency_response]
    checks: [turns_ratio, winding_resistance]
    features:
      turns_ratio: {value: abnormal, effectiveness: high}
      excitation_current: {value: abnormal, effectiveness: very_high}
      leakage_reactance: {value: abnormal, effectiveness: low}
      sfra_low_frequency_rise: {value: abnormal, effectiveness: very_high}

  winding.deformation:
    title: Deformed winding
    severity: high
    description: Short-circuit forces have changed the shape of a winding, and with it the leakage reactance.
    action: Inspect inside before the unit meets another short circuit.
    outage: true
    origin: *own
    checks: [winding_shape, turns_ratio]
    features:
      leakage_reactance: {value: abnormal, effectiveness: high}
      winding_capacitance: {value: abnormal, effectiveness: high}

  core.unintended_earth:
    title: Core earthed at a second point
    severity: medium
    description: The core's insulation to the tank has broken down, so current can circulate through it.
    action: Limit the current in the earth strap with a resistor, until the unit can be opened.
    outage: true
    origin: *own
    gas_patterns: [thermal]
    by_products: [h2, c2h4, hydrocarbon_gases, rogers_thermal]
    prior: 0.01
    features:
      core_insulation_resistance: {value: abnormal, effectiveness: very_high}
      core_earth_current: {value: abnormal, effectiveness: very_high}
      hot_metal_gases: {value: marginal, effectiveness: medium}

  bushing.shorted_layers:
    title: Shorted layers in a bushing
    severity: critical
    description: Punctured grading layers raise the bushing's capacitance and the stress on the layers that remain.
    action: Repeat the measurement, and replace the bushing if the result is confirmed.
    outage: true
    origin: *own
    checks: [bushing]
    features:
      bushing_c1_capacitance: {value: abnormal, effectiveness: very_high}

  tap_changer.leak:
    title: Tap changer leaks into the tank
    repaired_in: tap_changer_seals
    severity: medium
    description: >-
      Oil or gas from a tap-changer compartment brings acetylene into the main tank, where it can mask real arcing.
    action: >-
      Compare the levels and the gases of the two oils. Treat acetylene in the tank as arcing until the leak is
      proved.
    origin: *own
    gas_patterns: [discharge]
    features:
      tap_changer_leak_gases: {value: marginal, effectiveness: medium}
      tap_changer_oil_level: {value: abnormal, effectiveness: high}

  compartment.contact_overheating:
    title: Overheated contacts in the compartment
    severity: critical
    description: Ethylene beyond what switching makes points to hot, coking contacts.
    action: Scan the compartment with an infrared camera, and inspect the contacts.
    action_while_off: Open the compartment, and inspect the contacts.
    outage: true
    origin: *own
    features:
      compartment_heating_gases: {value: marginal, effectiveness: very_high}
      compartment_ethylene_growth: {value: marginal, effectiveness: high}
      tap_changer_temperature_rise: {value: marginal, effectiveness: high}
      tap_contact_resistance: {value: abnormal, effectiveness: high}

  compartment.abnormal_arcing:
    title: Abnormal arcing in the compartment
    severity: high
    description: >-
      The gases differ from those of normal switching: worn contacts, slow transitions or a leaking vacuum bottle.
    action: Compare with units of the same model, resample, and inspect the contacts.
    outage: true
    origin: *own
    features:
      compartment_arcing_gases: {value: marginal, effectiveness: very_high}
      compartment_acetylene_growth: {value: marginal, effectiveness: very_high}

  compartment.degraded_oil:
    title: Wet or carbonised compartment oil
    severity: low
    kind: upkeep
    description: Water and carbon from switching have lowered the oil's dielectric strength.
    action: Filter or change the oil, and check the breather.
    origin: *own
    features:
      breakdown_voltage: {value: marginal, effectiveness: very_high}
      water: {value: marginal, effectiveness: high}
