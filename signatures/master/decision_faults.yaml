format: 3

# Rules on all results but the dissolved gases, general ones first. They test a fault's own score, which its rivals
# cannot lower, so a second bad result never makes the first look better.
decision:
  rules:
    # An off-normal result counts by itself, whether or not a signature explains it.
    marginal_result:
      title: A result is marginal
      about: each_finding
      when: {finding.grade: [marginal]}
      condition: watch
    air_in_the_oil:
      title: The oxygen is high for a tank that should keep air out
      about: each_finding
      when: {finding: [o2], finding.grade: [marginal]}
      instead_of: [marginal_result]
      condition: watch
      verdict: Air is getting into the oil
      action: Take another sample in a tight syringe. If the oxygen is still high, look for a leak in the seals or the membrane.
    abnormal_result:
      title: A result is abnormal
      about: each_finding
      when: {finding.grade: [abnormal]}
      condition: watch
    unacceptable_result:
      title: A result is unacceptable
      about: each_finding
      when: {finding.grade: [unacceptable]}
      condition: alert

    # A result that only a rule with the condition `normal` fires on can name a fault, but raises no alarm.
    # Nearly every old unit has some furfural, and the life estimate takes it in.
    ordinary_furfural:
      title: The furfural is ordinary for used paper
      about: each_finding
      when: {finding: [furfural], value.furfural: {below: 0.5}}
      instead_of: [marginal_result]
      condition: normal
    # The estimate overstates most in cool oil, which is where it can be high while the water is within its limit.
    estimate_of_water_alone:
      title: Only the estimate from the oil suggests wet paper
      about: each_finding
      when: {finding.method: [water_in_paper_estimate], grade.water: [normal]}
      instead_of: [abnormal_result]
      condition: normal

    possible_fault:
      title: A fault is possible
      about: each_fault
      when: {fault.own_score: {from: 0.25}, fault.grade.low: [marginal, abnormal, unacceptable]}
      condition: watch
    likely_serious_fault:
      title: A serious fault is likely
      about: each_fault
      when: {fault.severity: [high, critical], fault.own_score: {from: 0.5}, fault.grade.low: &bad [abnormal, unacceptable]}
      condition: alert
    likely_fault_far_out:
      title: A fault is likely, and a result is unacceptable
      about: each_fault
      when: {fault.severity: [medium], fault.own_score: {from: 0.5}, fault.grade.low: [unacceptable]}
      condition: alert
    possible_critical_fault:
      title: A critical fault is possible
      about: each_fault
      when: {fault.severity: [critical], fault.own_score: {from: 0.25}, fault.grade.high: *bad}
      condition: alert
    likely_serious_fault_far_out:
      title: A serious fault is likely, and a result is unacceptable
      about: each_fault
      when: {fault.severity: [high, critical], fault.own_score: {from: 0.5}, fault.grade.low: [unacceptable]}
      condition: urgent
    possible_critical_fault_far_out:
      title: A critical fault is possible, and a result is unacceptable
      about: each_fault
      when: {fault.severity: [critical], fault.own_score: {from: 0.25}, fault.grade.high: [unacceptable]}
      condition: urgent

    # What an inspection has seen stands until a repair is recorded, whatever the tests say. A fault has no grade when
    # it is tried as an inspection's find.
    found_and_not_repaired:
      title: An inspection found the fault, and no repair is on record
      about: each_fault
      when: {fault.inspection: [confirmed], fault.grade.low: [unknown]}
      condition: watch
      action: &repair_it >-
        Repair the fault, and close its work item as repaired. If the repair came before this confirmation, withdraw the
        confirmation and enter it again with the day of the inspection.
    serious_fault_found_and_not_repaired:
      title: An inspection found a serious fault, and no repair is on record
      about: each_fault
      when: {fault.inspection: [confirmed], fault.grade.low: [unknown], fault.severity: [high, critical]}
      instead_of: [found_and_not_repaired]
      condition: alert
      action: *repair_it
    critical_fault_found:
      title: An inspection found a fault that can destroy the unit
      about: each_fault
      when: {fault.inspection: [confirmed], fault.grade.low: [unknown], fault.severity: [critical]}
      <<: &keep_off_until_repaired
        condition: urgent
        instructions: [do_not_energise]
        ends_by: release
        checks: [[repair]]
        action: Repair the fault, and test the unit. An engineer can then release the instruction.
        outage: true
    moved_winding_found:
      title: An inspection found a winding that may not survive the next short circuit
      about: each_fault
      when:
        fault.inspection: [confirmed]
        fault.grade.low: [unknown]
        fault: [winding.deformation, core.displaced_winding_core]
      <<: *keep_off_until_repaired

    # Only the rules that rest on the fault give way. Those on the results themselves still fire, and so does every
    # instruction: an inspection can miss a fault, and the bad result still has some cause.
    rejected_by_inspection:
      title: An inspection did not find the fault, but its results stand
      about: each_fault
      when: {fault.inspection: [rejected], fault.own_score: {from: 0.25}, fault.grade.low: *bad}
      instead_of: [likely_serious_fault, likely_fault_far_out, possible_critical_fault, likely_serious_fault_far_out,
                   possible_critical_fault_far_out]
      condition: watch

    # A survey also hears corona in the air outside the tank. A discharge inside makes hydrogen.
    discharge_without_hydrogen:
      title: A survey shows a discharge, but the oil holds no hydrogen from it
      about: each_fault
      when: {fault: [winding_insulation.partial_discharge], grade.h2: [normal]}
      instead_of: [likely_serious_fault]
      condition: watch

    # A shorted turn changes the ratio too.
    odd_current_with_a_true_ratio:
      title: The excitation current is odd, but the ratio is right
      about: each_fault
      when: {fault: [winding.shorted_turns], grade.turns_ratio: [normal]}
      unless: [{grade.excitation_current: [unacceptable]}]
      instead_of: [likely_serious_fault, possible_critical_fault]
      condition: watch

    # Cooling and load. Unless a rule says otherwise, a good retest of the same part ends its instruction.
    cooling_is_lost:
      title: Part of the cooling is lost
      about: each_finding
      when: {finding: [fan_running, fan_power_supply, radiator_visual, radiator_temperature_drop], finding.grade: *bad}
      condition: watch
      instructions: [no_overload]
    weak_paper:
      title: The paper is very wet or nearly worn out
      about: each_finding
      when: {finding: [water_in_paper, dp, furfural], finding.grade: [unacceptable]}
      condition: alert
      instructions: [no_overload]
    too_hot:
      title: A temperature is above the loading guide's limit
      about: each_finding
      when: {finding: [top_oil_gauge, winding_gauge, oil_emergency_time], finding.grade: *bad}
      condition: alert
      instructions: [reduce_load]
    no_oil_flow:
      title: The oil does not circulate
      about: each_finding
      when: {finding: [oil_flow], finding.grade: [unacceptable]}
      condition: urgent
      instructions: [reduce_load]
    pump_stopped:
      title: An oil pump has stopped
      about: each_finding
      when: {finding: [pump_running], finding.grade: *bad}
      condition: alert
      instructions: [reduce_load]
    very_hot_joint:
      title: An outside joint is very hot
      about: each_finding
      when: {finding: [thermography, infrared_temperature_rise], finding.grade: [unacceptable]}
      condition: urgent
      instructions: [reduce_load]

    # Tap changers.
    tap_changer_at_risk:
      title: The tap changer may fail during a tap change
      about: each_finding
      when:
        finding: [tap_contact_resistance, tap_changer_temperature_rise, tap_changer_manual_operation,
                  tap_drive_motor_power, tap_resistance_step, compartment_heating_gases]
        finding.grade: *bad
      condition: watch
      instructions: [do_not_change_taps]
      checks: [[compartment_repair, gas], [pattern_is_gone]]  # For the gases. A retest ends the others.
    tap_changer_without_oil:
      title: The tap changer has no oil
      about: each_finding
      when: {finding: [tap_changer_oil_level], finding.grade: [unacceptable]}
      condition: urgent
      instructions: [do_not_change_taps]

    # Insulation that can fail at any moment.
    weak_oil_at_high_voltage:
      title: The oil is far too weak for this voltage
      when: {grade.breakdown_voltage: [unacceptable], kv: {from: 230}}
      condition: urgent
    bare_insulation:
      title: Live parts may be without oil
      about: each_finding
      when: {finding: [bushing_oil_level, tank_oil_level], finding.grade: [unacceptable]}
      condition: urgent
      instructions: [take_out_of_service]
    failed_electrical_test:
      title: An electrical test shows that a part has failed
      about: each_finding
      when:
        finding: [turns_ratio, bushing_power_factor, bushing_tan_delta, bushing_c1_capacitance, bushing_c2_power_factor,
                  winding_to_earth]
        finding.grade: [unacceptable]
      condition: urgent
      instructions: [do_not_energise]
    # So large a change is set aside as a likely mistake. But a bushing with half its layers shorted looks the same.
    bushing_capacitance_far_off:
      title: A bushing's capacitance is too far off to be believed
      about: each_finding
      when: {finding: [bushing_c1_measured], finding.method: [bushing_c1_since_first]}
      instead_of: [marginal_result]
      condition: alert
      verdict: A bushing's capacitance is far off, from a mistake or from shorted layers
      action: >-
        Check the test sheet, and correct the result if it is wrong. If the bushing was changed, record that. Otherwise
        repeat the test before the unit is energised.
      retest_days: 7
    fault_gas_in_a_bushing:
      title: A bushing's oil holds the gas of a fault that can burst it
      about: each_finding
      when: {finding: [bushing_h2, bushing_c2h2, bushing_c2h4], finding.grade: [unacceptable]}
      condition: urgent
      instructions: [take_out_of_service]
      ends_by: release
      checks: [[repair, bushing], [bushing_oil_is_sound, bushing]]
      action: Replace the bushing, unless a new sample of its oil shows no fault. Look at its test tap.
    # Either test alone can be misread. The two together show a current that heats the core.
    current_through_the_core:
      title: Amperes flow in the earth strap of a core that has lost its insulation
      when: {grade.core_earth_current: *bad, grade.core_insulation_resistance: *bad}
      condition: alert
    open_connection:
      title: One phase has far more resistance than the others
      when: {grade.winding_resistance: [unacceptable], value.winding_resistance: {from: 25}}
      condition: urgent
      instructions: [do_not_energise]
    # The odd phase is the one that is named, so two open phases show as one that is far too low.
    two_open_connections:
      title: Two phases have far more resistance than the third
      when: {grade.winding_resistance: [unacceptable], value.winding_resistance: {up_to: -20}}
      condition: urgent
      instructions: [do_not_energise]
    wrong_ratio_and_current:
      title: Both the ratio and the excitation current are wrong
      when: {grade.turns_ratio: *bad, grade.excitation_current: *bad}
      condition: urgent
      instructions: [do_not_energise]
    # Gas from a fault takes time to reach the sampling valve, and a turn can short with little gas.
    protection_tripped:
      title: The unit's own protection has tripped
      about: each_finding
      when: {finding: [gas_relay, pressure_relief, sudden_pressure_relay, differential_relay], finding.grade: [unacceptable]}
      condition: urgent
      instructions: [do_not_energise]
      ends_by: release
      checks: [[no_fault_gas, turns_ratio, winding_resistance], [repair, turns_ratio, winding_resistance, gas]]

    # Work that was meant to cure a result takes the place of every rule above, until the test is repeated.
    awaits_verification:
      title: Work was done, and no test has checked it yet
      about: each_repair
      condition: watch
      verdict: "{fault}: work done, not yet verified"
      action: Verify the work of {date} by repeating {tests}.
      outage: false
    serious_fault_awaits_verification:
      title: Work was done on an urgent problem, and no test has checked it yet
      about: each_repair
      when: {repair.was: [urgent]}
      instead_of: [awaits_verification]
      condition: alert
      verdict: "{fault}: work done, not yet verified"
      action: Verify the work of {date} by repeating {tests}, before the unit carries its full load.
      outage: false
      retest_days: 7

    # A release ends the instruction. If its checks were not made, the bad result still calls for a retest.
    released_unchecked:
      title: The instruction was released without a good retest
      about: each_release
      when: {release.on_gas: [false], release.checked: [false]}
      condition: watch
      <<: &verify_release
        verdict: "{fault}: released, not yet verified"
        action: Repeat {tests}. The instruction was released on {date}, but no good result is on record since.
        outage: false
    serious_fault_released_unchecked:
      title: The instruction for a serious problem was released without a good retest
      about: each_release
      when: {release.on_gas: [false], release.checked: [false], release.was: [alert, urgent]}
      instead_of: [released_unchecked]
      condition: alert
      <<: *verify_release
      retest_days: 7
