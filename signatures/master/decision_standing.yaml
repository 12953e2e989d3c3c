format: 3

# An instruction stands until a retest or a release ends it. Its rule says which, and lists its checks. Checks make it
# ready, but never release it. All of this is model-labelled.
decision:
  standing:
    good_grades: &good [normal, marginal]
    fewest_parts: 3
    glitch_denied_by: 2
    gas_gone_below: 0.25
    taken_as_off_days: 7
    hottest_when_idle_c: {top_oil_gauge: 60}
    answers: {work: work done, release: released}
    retest_missing: A good result for {test}
    measurement_missing: A good measured value for {test}

    # Imported records hold faults that were repaired long ago without a note. A unit that is off keeps its gas, so a
    # stop whose gas is still there takes longer.
    lapse: {after_days: 365, samples: 2, doubtful_after_days: 1095}

    default_checks: [[no_longer_shown]]
    checks:
      no_longer_shown:
        title: A new result that no longer gives the instruction
        when: {instruction.given: [false]}
      repair:
        title: A repair of a part that could have caused it
        when: {instruction.repaired: [true]}
      compartment_repair:
        title: A repair that is recorded for this compartment itself
        when: {instruction.repaired: [true]}

      turns_ratio: {title: A good turns ratio test, when: {retest.turns_ratio: *good}, exams: [turns_ratio]}
      winding_resistance:
        title: A good winding resistance test
        when: {retest.winding_resistance: *good}
        exams: [winding_resistance]
      insulation_resistance:
        title: A good insulation resistance test
        when: {retest.winding_to_earth: *good}
        exams: [insulation_resistance]
      winding_shape:
        title: A good test of the frequency response or the leakage reactance
        when: {}
        unless:
          - {retest.sweep_frequency_response: [unknown], retest.leakage_reactance: [unknown]}
          - {retest.sweep_frequency_response: &bad [abnormal, unacceptable]}
          - {retest.leakage_reactance: *bad}
        exams: [sweep_frequency_response]
      bushing:
        title: A good power factor or tan delta of the bushing
        when: {}
        unless:
          - {retest.bushing_power_factor: [unknown], retest.bushing_tan_delta: [unknown]}
          - {retest.bushing_power_factor: *bad}
          - {retest.bushing_tan_delta: *bad}
        exams: [bushing_power_factor]
      bushing_oil_is_sound:
        title: A new sample of the bushing's oil that shows no fault
        when: {instruction.given: [false]}
        unless: [{retest.bushing_h2: *bad}, {retest.bushing_c2h2: *bad}, {retest.bushing_c2h4: *bad}]
        exams: [bushing_c2h2]

      gas:
        title: A later gas sample that shows no new gas
        when: {instruction.gas_samples: {from: 1}}
        unless:
          - &rising {gas.gassing: [active, fast]}
          # One sample cannot tell what a treatment left behind from what a new arc has made.
          - {instruction.treated: [true], acetylene.level: [high, extreme], instruction.gas_samples: {below: 2}}
        exams: [c2h2]
      pattern_is_gone:
        title: A later gas sample without that pattern, from oil that was not treated
        when: {instruction.gas_samples: {from: 1}, instruction.given: [false], instruction.treated: [false]}
        exams: [c2h4]
      no_fault_gas:
        title: A gas sample that shows no fault
        when: {instruction.gas_samples: {from: 1}}
        # A turn can short with very little gas.
        ruled_out_by: [{instruction.arc_gas_gained: {from: 1}}, {instruction.treated: [true]}]
        unless:
          - *rising
          - {grade.c2h2: [unknown]}  # As for "<500".
          - {acetylene.recent_level: [high, extreme]}
          - {acetylene.recent_level: &raised [raised, high, extreme], acetylene.new_record: [true]}
          - {hydrogen.level: *raised, hydrogen.new_record: [true]}
          - {energy.level: *raised, energy.new_record: [true]}
        exams: [c2h2]
      # One sample can be wrong, or another unit's. Oil does not lose its gas so quickly.
      gas_disproved:
        title: Two later samples without the gas, which only one sample showed
        when:
          instruction.samples_with_gas: {up_to: 1}
          instruction.samples_without_gas: {from: 2}
          <<: &nothing_done {instruction.given: [false], instruction.treated: [false], instruction.repaired: [false]}
        unless: [{acetylene.level: [high, extreme]}]
        exams: [c2h2]
        leads_when: {instruction.lone_reading: [true], <<: *nothing_done}
      monitor_glitch:
        title: Later readings that show the monitor's one high reading to be a glitch
        when: {instruction.glitch: [true], instruction.given: [false]}
      gas_was_steady:
        title: Samples from the unit in service that show the acetylene to be steady
        when: {instruction.outage_is_dated: [true], acetylene.gassing: [none], instruction.treated: [false]}
        unless: [*rising, {instruction.repaired: [true]}]
      gas_is_old:
        title: A repeat sample, from the unit in service, that shows no rise
        when: {instruction.days_in_service: {above: 0}, instruction.samples_with_gas: {from: 2}, <<: *nothing_done}
        unless: [*rising]
      gas_has_stopped:
        title: Samples over a month in service that show no more gassing
        when: {instruction.days_in_service: {from: 28}, <<: *nothing_done}
        unless: [*rising]
