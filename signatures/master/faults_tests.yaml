format: 3

# The tests that confirm each fault, in the order in which an engineer would order them, with what each one shows. One
# that has been made since the fault showed is left out of the advice. All of this is model-labelled.
faults:
  # Discharges.
  oil.arcing:
    confirming_tests: &discharge
      partial_discharge_test: A survey in service shows whether the discharge is still active, and where it is.
      turns_ratio: A wrong ratio shows shorted turns.
      winding_resistance: One phase or tap that differs shows a burnt joint or contact.
      core_earth_current: Current in the strap shows sparking at the core, and not in a winding.
      insulation_resistance: A low value shows a path from a winding to earth.
  winding_insulation.electrical_degradation: {confirming_tests: *discharge}
  winding_insulation.partial_discharge:
    confirming_tests:
      partial_discharge_test: A survey in service shows whether there is a discharge, and where it is.
      winding_power_factor: High losses show wet or tracked insulation.
      dielectric_response: It shows how wet the paper is, which is the usual cause.
  oil.free_gas: {confirming_tests: *discharge}
  tank.overpressure: {confirming_tests: *discharge}
  winding.internal_fault_trip:
    confirming_tests: &inside
      turns_ratio: A wrong ratio shows shorted turns.
      winding_resistance: One phase that differs shows a burnt or open conductor.
      excitation_current: A high current shows a shorted turn that is too small to change the ratio.
      insulation_resistance: A low value shows a path from a winding to earth.
      sweep_frequency_response: A changed trace shows that a winding has moved.
  tap_changer.leak:
    confirming_tests:
      tap_changer_oil_level: A level that follows the tank's shows that the two oils are joined.
      partial_discharge_test: A quiet tank shows that the acetylene does not come from inside it.

  # Heat.
  winding.overheated_metal:
    confirming_tests: &hot_metal
      core_earth_current: Amperes in the strap put the heat in the core.
      thermography: A warm patch shows stray flux in the tank wall, a hot joint, or poor cooling.
      winding_resistance: One phase or tap that differs puts the heat in a joint or a contact.
      core_insulation_resistance: A low value shows that the core touches earth at a second point.
      furfural: A high value shows that paper is near the hot spot.
  core.heating:
    confirming_tests:
      core_earth_current: Amperes in the strap show a current that circulates through the core.
      core_insulation_resistance: A low value shows that the core touches earth at a second point.
      excitation_current: A high current shows shorted laminations or turns.
  core.unintended_earth:
    confirming_tests:
      core_earth_current: It shows how much current circulates.
      core_insulation_resistance: A low value confirms the second earth.
      c2h4: Ethylene shows whether the current is heating the core.
      excitation_current: A high current shows that laminations are damaged too.
      thermography: A warm patch shows where the current leaves the core.
  oil.mild_overheating:
    confirming_tests: &warm_oil
      thermography: It shows a cold radiator or a warm patch on the tank.
      top_oil_gauge: Read at peak load, it shows whether the unit runs hot.
  oil.thermal_degradation: {confirming_tests: *warm_oil}
  oil.too_hot:
    confirming_tests:
      thermography: It shows whether the gauge is right, and whether a radiator is cold.
      fan_running: A stopped fan is the usual cause.
      radiator_temperature_drop: A small drop shows that little oil flows.
  winding_insulation.thermal_degradation:
    confirming_tests:
      furfural: It shows how far the paper has aged.
      winding_gauge: Read at peak load, it shows whether the winding still runs hot.
      thermography: It shows poor cooling.

  # Windings.
  winding.shorted_turns: {confirming_tests: *inside}
  winding.earth_fault: {confirming_tests: *inside}
  winding.deformation:
    confirming_tests: &moved
      sweep_frequency_response: A changed trace shows which winding has moved.
      leakage_reactance: A change of a few percent confirms that the winding has changed its shape.
      winding_capacitance: A change shows that the gaps between the windings have changed.
      c2h2: Acetylene shows that the insulation is damaged too.
      turns_ratio: A wrong ratio shows that turns have shorted.
  core.displaced_winding_core: {confirming_tests: *moved}
  winding.bad_connection:
    confirming_tests:
      tap_contact_resistance: Taken on every tap, it shows whether the bad joint is in the tap changer.
      c2h4: Ethylene shows that the joint is inside the tank, and hot.
      thermography: Under load, it shows a bad joint at the top of a bushing.
      turns_ratio: A true ratio rules out a broken or shorted winding.
  winding_insulation.wet_paper:
    confirming_tests:
      dielectric_response: It measures the water in the paper itself.
      winding_power_factor: High losses confirm that the insulation is wet.
      insulation_resistance: A low value shows that the water has weakened it.

  # Bushings.
  bushing.low_dielectric_strength:
    confirming_tests:
      bushing_oil_level: A low level shows a leak, through which water gets in.
      bushing_h2: Gas in its oil shows a discharge inside.
      bushing_c1_capacitance: A rise shows that layers have already shorted.
      infrared_temperature_rise: A bushing that is warmer than its sisters is near failure.
  bushing.shorted_layers:
    confirming_tests:
      bushing_power_factor: High losses show that more layers are about to fail.
      bushing_h2: Gas in its oil confirms a discharge inside.
      bushing_oil_level: A low level leaves the top layers dry.
  bushing.failed_test_tap:
    confirming_tests: &in_a_bushing
      bushing_c2h2: Acetylene in its oil shows that it has arced.
      bushing_power_factor: High losses show that the main insulation is damaged too.
      bushing_c1_capacitance: A rise shows that layers have shorted.
      bushing_c2_power_factor: High losses show a burnt or wet test tap.
      bushing_oil_level: A low level shows a leak.
      infrared_temperature_rise: A bushing that is warmer than its sisters is near failure.
  bushing.partial_discharge: {confirming_tests: *in_a_bushing}
  bushing.arcing: {confirming_tests: *in_a_bushing}
  bushing.overheating:
    confirming_tests:
      infrared_temperature_rise: Under load, it shows where the heat is.
      winding_resistance: One phase that differs shows a bad joint on the conductor.
      bushing_power_factor: High losses show that the heat has damaged the paper.

  # Tap changers.
  tap_changer.contact_overheating:
    confirming_tests: &contacts
      tap_changer_temperature_rise: A compartment that is warmer than the tank has a hot contact.
      tap_contact_resistance: Taken on every tap, it shows which contact is bad.
      tap_drive_motor_power: A drive that works harder shows worn or binding contacts.
  tap_changer.bad_contact: {confirming_tests: *contacts}
  compartment.contact_overheating: {confirming_tests: *contacts}
  compartment.abnormal_arcing: {confirming_tests: *contacts}
