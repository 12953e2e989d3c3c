format: 3

# Work items and the maintenance report. All of this is model-labelled.
work:
  origin: {source: model-labelled}
  # An inspection can miss a fault, so some of the score stays. The condition is decided before this applies.
  rejected_score_left: 0.1
  # More than two samples of the same oil usually differ by, so that scatter does not end an acknowledgement.
  worse_by_pct: 25
  longest_acknowledgement_days: 730

  tasks:
    verify: Retest to verify finished work
    release: Make the checks, and release the instruction
    stop: Have the unit off, and make the checks
    rejected: Retest, and look for another cause
    gas:
      watch: Sample the oil early for gas
      alert: Find the cause of the gas
      urgent: Find the cause of the gas at once
    unexplained: Repeat the test, and look for the cause
    possible: Repeat the test to confirm a possible fault
    life: Confirm the remaining life, and plan a replacement
    routine: Make the tests that are due
    other_fault: Attend to

  fault_tasks:
    oil.low_dielectric_strength: &dry Dry and filter the oil
    oil.particle_contamination: *dry
    oil.contamination: &reclaim Reclaim or replace the oil
    oil.acidity: *reclaim
    oil.inhibitor_depleted: Top up the oil's inhibitor
    oil.corrosive_sulfur: Passivate or change the oil
    oil.too_hot: &cooling Check the cooling and the load
    oil.hot_for_weeks: *cooling
    oil.mild_overheating: *cooling
    oil.thermal_degradation: *cooling
    radiator.lost_cooling: *cooling
    radiator.blocked: Clear the radiators
    fan.structural_degradation: &fans Repair the cooling fans
    fan_motor.stalled: *fans
    fan_motor.fails_to_operate: *fans
    fan_motor.improper_rotation: *fans
    fan_motor.performance_degradation: *fans
    oil_pump.stopped: &pumps Repair the oil pumps
    oil_pump.cavitation: *pumps
    oil_pump.leakage: *pumps
    oil_pump.improper_rotation: *pumps
    oil_pump_motor.degradation: *pumps
    tank.low_oil: &leaks Repair the leak, and top up the oil
    tank.leakage: *leaks
    tank.spent_breather: Renew the breather's desiccant
    tank.overpressure: &trip Find out why the protection operated
    oil.free_gas: *trip
    winding.internal_fault_trip: *trip
    bushing.shorted_layers: &bushing Retest the bushing, and replace it if the result is confirmed
    bushing.low_dielectric_strength: *bushing
    bushing.surface_or_tap_losses: Clean the bushing, and retest it
    connection.hot_joint: Repair the hot outside joint
    tap_changer.contact_overheating: &taps Inspect the tap changer
    tap_changer.contact_binding: *taps
    tap_changer.bad_contact: *taps
    tap_changer.leak: *taps
    tap_drive.erratic_operation: *taps
    compartment.contact_overheating: *taps
    compartment.abnormal_arcing: *taps
    compartment.degraded_oil: Filter or change the tap changer's oil
    winding.shorted_turns: &inside Retest, then inspect inside the tank
    winding.deformation: *inside
    winding.earth_fault: *inside
    winding.bad_connection: *inside
    winding.overheated_metal: *inside
    core.displaced_winding_core: *inside
    core.heating: *inside
    oil.arcing: *inside
    core.unintended_earth: Limit the core's earth current
    core.magnetised: Demagnetise the core, and retest
    winding_insulation.partial_discharge: &discharge Locate the discharge
    winding_insulation.electrical_degradation: *discharge
    winding_insulation.wet_paper: Dry the unit, and find where water gets in
    winding_insulation.thermal_degradation: Keep the aged paper dry and cool
