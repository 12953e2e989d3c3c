format: 3

# These rules word the answer, and say how sure it is. They apply in order, and each can build on the text so far.
decision:
  rules:
    no_signature:
      title: No known fault explains the result
      about: each_problem
      when: {fault: [unknown], problem.rests_on: [gas, tests, both]}
      certainty: low
      certainty_reason: No known fault explains this result.
    scored:
      title: A known fault explains the result
      about: each_problem
      unless: [{fault: [unknown]}]
      certainty: low
      certainty_reason: "This fault is supported by {counts}."
    upkeep:
      title: The problem is routine work
      about: each_problem
      when: {problem.kind: [upkeep]}
      unless: [{fault: [unknown]}]
      certainty_reason: "The need for this work is supported by {counts}."
    unnamed_upkeep:
      title: The problem is routine work, and its cause is not known
      about: each_problem
      when: {problem.kind: [upkeep], fault: [unknown]}
      certainty_reason: Nothing else shows the cause of this result.
    only_possible:
      title: The fault is only possible
      about: each_problem
      when: {fault.likely: [false]}
      verdict: Possibly {verdict}
      likelihood: possible
    test_before_repair:
      title: Tests should come before a repair
      about: each_problem
      when: {fault.likely: [false], problem.rests_on: [tests], problem.repaired: [false]}
      unless: [{fault: [core.magnetised]}, {fault.inspection: [confirmed]}]
      action: "Confirm the result first. If it is confirmed: {action}"
      outage: false
    likely:
      title: The fault is likely
      about: each_problem
      when: {fault.likely: [true]}
      certainty: moderate
    corroborated:
      title: Two separate measurements show the fault
      about: each_problem
      when: {fault.score: {from: 0.8}, problem.witnesses: {from: 2}}
      unless: [{problem.rests_on: [gas], problem.condition: [watch]}]  # Little gas gives no sure name.
      certainty: high
    # One published signature covers all that is wrong with the oil as an insulator. These say what was measured.
    oil_was_poor:
      title: The oil's last results are good, but earlier ones were not
      about: each_problem
      when: &poor_oil
        fault: [oil.low_dielectric_strength]
        fault.likely: [true]
        problem.repaired: [false]
        problem.released: [false]
        problem.instruction: [unknown]
      unless:
        - &weak {latest.breakdown_voltage: &off_normal [marginal, abnormal, unacceptable]}
        - &wet {latest.water: *off_normal}
        - {latest.oil_power_factor: *off_normal}
        - {latest.interfacial_tension: *off_normal}
      verdict: Possibly wet or weak oil, although its last results are good
      action: Retest the oil. If it is good again, no work is needed.
      likelihood: possible
      certainty: low
      certainty_reason: Only earlier results are outside their limits.
    oil_is_aged:
      title: The oil's tension or power factor is off, but it is neither wet nor weak
      about: each_problem
      when: *poor_oil
      unless: [*weak, *wet, {latest.oil_power_factor: &fine [normal, unknown], latest.interfacial_tension: *fine}]
      verdict: Aged or contaminated oil
      action: Confirm with a new sample, then plan to reclaim or replace the oil.
    oil_is_wet:
      title: The oil is wet, and no test shows that it is weak
      about: each_problem
      when: {<<: [*poor_oil, *wet]}
      unless: [*weak]
      verdict: Wet oil
    oil_is_weak:
      title: The oil's breakdown voltage is low
      about: each_problem
      when: {<<: [*poor_oil, *weak]}
      verdict: Oil with low dielectric strength
    # Dirt or air in the bottle lowers the result too, most of all by ASTM D1816.
    weak_oil_is_not_wet:
      title: The breakdown voltage is low, and water does not explain it
      about: each_problem
      when: {<<: *poor_oil, latest.breakdown_voltage: [marginal, abnormal], latest.water: [normal]}
      verdict: Low breakdown voltage, with normal water
      action: >-
        Retest with a carefully drawn sample, and count its particles. Filter the oil only if that confirms it. If many
        units fail together, check the sampling and the laboratory's method.
    unsure_family:
      title: The gases could be of another family of faults
      about: each_problem
      when: {problem.rests_on: [gas], fault.likely: [true], gas.family_chance: {below: 0.7}}
      unless: [{fault: [oil.stray_gassing]}, {tap_changer_oil: [communicating]}]
      <<: &possibly {verdict: "Possibly {verdict}", certainty: low, likelihood: possible}
      certainty_reason: "{certainty_reason} The gases could also come from another kind of fault."
    too_little_for_an_arc:
      title: Gas that only needs watching shows no arc
      about: each_problem
      when:
        fault: [oil.arcing, winding_insulation.electrical_degradation]
        problem.rests_on: [gas]
        problem.condition: [watch]
        problem.remembered: [false]
        problem.released: [false]
        problem.repaired: [false]
      unless: [{tap_changer_oil: [communicating]}]
      <<: *possibly
      verdict: Possibly slight or past sparking, with {gas_course}
      certainty_reason: So little gas cannot show what made it.
    stray_gassing_not_shown:
      title: Only a steady record can show stray gassing
      about: each_problem
      when: {fault: [oil.stray_gassing], fault.likely: [true], gas.gassing: [unknown]}
      <<: *possibly
    magnetised_until_repeated:
      title: Only a repeat can show that the core was magnetised
      about: each_problem
      when: {fault: [core.magnetised], fault.likely: [true]}
      <<: *possibly
    unconfirmed_rise:
      title: Only one sample shows the rise
      about: each_problem
      when: {problem.rests_on: [gas], gas.gassing: [slow, active], gas.confirmed: [false]}
      certainty: low
      certainty_reason: "{certainty_reason} Only one sample shows the rise so far."
    possible_slip:
      title: A result looks like a mistake
      about: each_problem
      when: {problem.rests_on: [gas], gas.slip: [true], problem.repaired: [false]}
      certainty: low
      certainty_reason: "{slips}"
      action: "{action} The last result may be a mistake, so confirm it promptly."
      retest_days: 7
    old_evidence:
      title: The evidence is out of date
      about: each_problem
      when: {problem.stale: [true], problem.repaired: [false]}
      certainty: low
      certainty_reason: "{certainty_reason} The evidence is out of date: it is from {date}."
    not_verified:
      title: No test has checked the work
      about: each_problem
      when: {problem.repaired: [true]}
      certainty: low
      certainty_reason: Every result is from before the work.
    wrong_ratio_without_gas:
      title: Without gas, a wrong ratio does not show where the fault is
      about: each_problem
      when: {fault: [core.heating], problem.rests_on: [tests], grade.turns_ratio: [abnormal, unacceptable], problem.repaired: [false]}
      verdict: Wrong turns ratio, from shorted turns or a fault in the core
      action: Repeat the ratio test, and analyse the gases in the oil. If the ratio stays wrong, inspect inside the tank.
      outage: true
    hot_joint_found:
      title: The winding resistance shows where the hot metal is
      about: each_problem
      when:
        fault: [winding.bad_connection, tap_changer.contact_overheating]
        problem.repaired: [false]
        problem.rests_on: [both]
        grade.winding_resistance: [abnormal, unacceptable]
      action: >-
        Inspect the tap changer's contacts, and the joints of the phase with the highest resistance, at an outage. The
        uneven resistance puts the hot metal in the path of the current.
      outage: true
    found_by_inspection:
      title: An inspection found the fault
      about: each_problem
      when: {fault.inspection: [confirmed], problem.repaired: [false]}
      verdict: "{fault}, found by inspection"
      certainty: high
      certainty_reason: An inspection on {inspected} found the fault.
    not_found_by_inspection:
      title: An inspection did not find the fault
      about: each_problem
      when: {fault.inspection: [rejected], problem.repaired: [false]}
      verdict: "Unexplained results: {results}"
      action: >-
        Repeat {tests}, and look for another cause. An inspection on {inspected} did not find the suspected fault, but
        the results still stand.
      outage: false
      certainty: low
      certainty_reason: The likeliest cause of these results was not found.
    other_work_was_done:
      title: An inspection did not find the fault, and other work was done
      about: each_problem
      when: {fault.inspection: [rejected], problem.repaired: [true]}
      verdict: "Work done, not yet verified: {results}"
    back_after_rejection:
      title: New results point to a fault that was rejected
      about: each_problem
      when: {fault.inspection: [overtaken]}
      certainty_reason: >-
        {certainty_reason} An inspection on {inspected} did not find it, but new results point to it again.
    from_earlier_results:
      title: Only earlier results show the problem
      about: each_problem
      when: {problem.remembered: [true]}
      unless: [{fault.inspection: [confirmed]}, {problem.repaired: [true]}, {gas.slip: [true], problem.rests_on: [gas]}]
      certainty: moderate
      certainty_reason: Only the earlier results show the fault, and later ones cannot rule it out.
    instruction_stands:
      title: An instruction stands, whatever the latest results say
      about: each_problem
      when: {problem.remembered: [true], problem.instruction: [standing]}
      unless: [{fault.inspection: [confirmed]}, {problem.repaired: [true]}]
      verdict: "{fault}: not cleared since {ordered}"
    instruction_awaits_a_retest:
      title: An instruction awaits its retest
      about: each_problem
      when: {problem.remembered: [true], problem.instruction: [standing], problem.ends_by: [retest]}
      unless: [{problem.repaired: [true]}]
      action: "Repeat the test. The instruction ends with {missing}."
    retest_before_energising:
      title: Work must be tested before the unit is energised
      about: each_problem
      when: {problem.repaired: [true], problem.instruction: [standing], problem.ends_by: [retest], problem.stops: [true]}
      action: "Keep the unit off, and test the work. The instruction ends with {missing}."
    retest_needs_load:
      title: The retest must wait until the unit is in service
      about: each_problem
      when: {problem.service: ["off"], problem.needs_load: [true], problem.stops: [false]}
      action: "{action} The retest needs load: make it once the unit is back in service, at a reduced load."
    work_needs_a_test_under_load:
      title: Work was done, and its test must wait until the unit is in service
      about: each_problem
      when: {problem.service: ["off"], problem.needs_load: [true], problem.stops: [false], problem.repaired: [true]}
      instead_of: [retest_needs_load]
      action: Once the unit is back in service, keep its load low until {tests} has verified the work.
    instruction_awaits_checks:
      title: An instruction awaits its checks
      about: each_problem
      when: {problem.remembered: [true], problem.instruction: [standing], problem.ends_by: [release]}
      action: "{instruction}. Before a release, the unit needs {missing}."
    instruction_is_ready:
      title: An instruction is ready for release
      about: each_problem
      when: {problem.instruction: [ready]}
      verdict: "{fault}: the instruction of {ordered} is ready for release"
      action: Ask an engineer to review the instruction, and to release it. It stands until then.
      outage: false
    ready_or_retest:
      title: An instruction is ready for release, and a retest would end it too
      about: each_problem
      when: {problem.instruction: [ready], problem.ends_by: [retest]}
      action: Repeat the test on another day, or ask an engineer to release the instruction. It stands until then.
    out_of_service:
      title: The unit is out of service
      about: each_problem
      when: {problem.service: ["off"]}
      action: "{action} There is no deadline while the unit is off."
      no_deadline: true
    transformer_still_runs:
      title: The compartment is on record as off, but its transformer is not
      about: each_problem
      when: {problem.service: [parent_runs]}
      action: "{action} It is live for as long as its transformer is, so record “switched off” for the transformer."
    seems_to_run:
      title: The unit is on record as off, but its results are those of a unit in service
      about: each_problem
      when: {problem.service: [doubted]}
      action: >-
        {action} The unit is on record as off, but seems to be running. Record when it was energised or, if it is off,
        record “switched off” for today.

    # With no problem found, these say how well that is known.
    all_clear:
      title: Nothing is wrong in what was tested
      about: all_clear
      condition: normal
      verdict: No sign of a fault
      action: "{routine_action}"
      certainty: high
      certainty_reason: The routine tests are in date, and none gives cause for concern.
    above_the_usual_level:
      title: The gas status is raised, but the gases are harmless
      about: all_clear
      when: {gas.status: {from: 2}}
      verdict: Gas above the usual values, but no active fault
      certainty: moderate
      certainty_reason: >-
        A gas is above the standard's usual values, but there is too little of it, and too little rise, to show a fault.
    results_unread:
      title: Some results could not be read
      about: all_clear
      when: {unread_results: [true]}
      certainty: moderate
      certainty_reason: Some results in the files were not read, or may be another asset's. The data notes name them.
    some_tests_missing:
      title: Some routine tests are missing
      about: all_clear
      when: {routine: [some_missing, main_missing]}
      verdict: "{verdict} in what was tested"
      certainty: moderate
      certainty_reason: &lacking "These are missing, incomplete, out of date or without a limit: {lacking}."
    main_test_missing:
      title: The most important test is missing
      about: all_clear
      when: {routine: [main_missing]}
      certainty: low
    no_limit:
      title: A routine test has no limit
      about: all_clear
      when: {routine: [no_limit]}
      verdict: "{verdict} in what could be judged"
      certainty: low
      certainty_reason: *lacking
    slip_to_confirm:
      title: A result looks like a mistake
      about: all_clear
      when: {gas.slip: [true]}
      certainty: low
      certainty_reason: A gas result may be a mistake.
      action: Confirm the last result promptly, because it may be a mistake.
      retest_days: 30
    doubts_about_parts:
      title: A result was set aside, or taken for another part's
      about: all_clear
      when: {doubtful_parts: [true]}
      certainty: low
      certainty_reason: A result was set aside as a mistake, or may be of another part. The data-quality notes say which.
    everything_out_of_date:
      title: Every result is out of date
      about: all_clear
      when: {results: [stale]}
      verdict: No sign of a fault when last tested, on {date}
      action: Repeat the tests, because every result is out of date.
      certainty: low
    no_results:
      title: There are no results
      about: all_clear
      when: {results: [none]}
      <<: &not_enough_data {condition: unknown, verdict: Not enough data, action: "{routine_action}", certainty: low}
      certainty_reason: There are no results.
    nothing_to_grade:
      title: No limits apply
      about: all_clear
      when: {results: [no_limits]}
      <<: *not_enough_data
      certainty_reason: No limits apply to what was measured.
    gases_not_judged:
      title: The gases cannot be judged
      about: all_clear
      when: {results: [gas_not_judged]}
      <<: *not_enough_data
      certainty_reason: The gases cannot be judged. {gas_reasons}
    columns_unread:
      title: A column, a row or a fault gas of the latest results was not read
      about: all_clear
      when: {unread_columns: [true]}
      condition: unknown
      verdict: Some results were not read
      action: Mend the file, or say what its unread columns hold, and read it again. The data notes name what was lost.
      certainty: low
      certainty_reason: What was read shows no fault, but the unread results could.
