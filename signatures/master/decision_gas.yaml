format: 3

# Rules on dissolved gas, mildest first. They test only levels and paces, which more gas can never lower. The pattern of
# the gases chooses the name of the problem, and never its condition. gassing.yaml defines the levels and paces.
decision:
  rules:
    # One clean sample does not erase a bad one.
    hydrogen_was_high:
      title: Hydrogen was high in the previous sample
      when: {hydrogen.previous_level: &high [high, extreme]}
      <<: &was_high
        condition: watch
        action: Take another sample, or record the oil treatment if there was one.
    ethylene_was_high:
      title: Ethylene was high in the previous sample
      when: {ethylene.previous_level: *high}
      <<: *was_high
    acetylene_was_raised:
      title: Acetylene was raised in the previous sample
      when: {acetylene.previous_level: &raised [raised, high, extreme]}
      <<: *was_high

    # Gas that was there before, and is not growing.
    old_energy:
      title: Old gas from overheating is in the oil
      when: {energy.level: [raised, high]}
      <<: &old_gas
        condition: watch
        verdict_of_fault: "{fault}, with {gas_course}"
        action: Keep sampling, to check that the gas is steady. No shutdown is needed.
    old_hydrogen:
      title: Old hydrogen is in the oil
      when: {hydrogen.level: *raised}
      <<: *old_gas
    old_ethylene:
      title: Old ethylene is in the oil
      when: {ethylene.level: *raised}
      <<: *old_gas
    old_acetylene:
      title: Old acetylene is in the oil
      when: {acetylene.level: &any [trace, raised, high, extreme]}
      <<: *old_gas
    carbon_monoxide:
      title: Carbon monoxide is high
      when: {carbon_monoxide.level: *raised}
      condition: watch
      action: Check the loading and the cooling, because paper or oil is ageing faster than usual.

    # Gas whose past is not known.
    energy_of_unknown_age:
      title: Gas from overheating is in the oil
      when: {energy.level: *raised, energy.new_record: [true]}
      <<: &unknown_age
        condition: watch
        action: Take another sample early, to learn whether the gas is growing.
        retest_days: 90
    first_ethylene:
      title: There is some ethylene
      when: {ethylene.level: *raised, ethylene.new_record: [true]}
      <<: *unknown_age
    first_trace_of_acetylene:
      title: There is a trace of acetylene
      when: {acetylene.level: *any, acetylene.new_record: [true]}
      <<: *unknown_age

    # Work is not evidence: treating the oil removes the gas, and a repair may have missed its cause.
    gas_not_yet_shown_quiet:
      title: The gases showed a fault, and samples have not yet shown that it is gone
      about: gas_after_work
      when: {work.was: [alert, urgent]}
      unless:
        - {work.days: &a_month {from: 28}, gas.gassing: [none]}
        - {work.days: *a_month, gas.gassing: [slow], gas.status: {below: 2}}
      condition: watch
      verdict_of_fault: "{fault}: not yet shown to be gone"
      action: Sample the oil monthly, until samples from the unit in service show that the gas does not come back.
      outage: false
      retest_days: 30

    # An engineer has answered for this gas. It takes the place of every other rule on it, until it rises again.
    released_gas:
      title: Gas from before a release is still in the oil
      about: each_release
      when: {release.on_gas: [true]}
      condition: watch
      verdict_of_fault: "{fault}: released, and no clear rise since"
      action: Keep sampling, and plan to treat the oil. So much old gas can hide a small new fault.
      outage: false

    # So slow a rise counts only where the standard finds the gases unusual too.
    slow_gassing:
      title: Gas is building up slowly
      when: {gas.gassing: [slow], gas.status: {from: 2}}
      condition: watch
      action: "Sample more often. {fault_action}"
    # Many sound oils give off ethane and methane in a warm unit. One step more of any hotter gas, and it is no longer so.
    modest_low_heat_gas:
      title: Ethane and methane have risen a little
      when:
        gas.gassing: [active]
        energy.rise: {below: 0.75}
        acetylene.gassing: &not_rising [unknown, none, slow]
        ethylene.gassing: *not_rising
        hydrogen.gassing: *not_rising
        acetylene.level: &typical [unknown, typical]
        ethylene.level: *typical
        hydrogen.level: *typical
      instead_of: [active_gassing]
      condition: watch
      verdict_of_fault: "{fault}, with a little new gas"
      action: Take another sample early. {fault_action}
      retest_days: 90
    through_fault_not_checked:
      title: A short circuit has passed through the unit, and no gas sample has followed
      when: {awaits_sample.through_fault: [true], kind: [transformer]}
      condition: watch
      action: Sample the oil for gas. Any acetylene calls for tests of the windings.
      certainty: moderate
      certainty_reason: Most units come through a short circuit unharmed, but only tests can show that.
      next_exams: [c2h2]
      act_within_days: 7
      retest_days: 7
    acetylene_since_a_through_fault:
      title: Acetylene has appeared since a through-fault
      # Half a ppm can be detected.
      when: &after_a_through_fault
        acetylene.value: &detected {from: 0.5}
        sampled_after.through_fault: {up_to: 180}
        new_gas_since.through_fault: [true]
      unless: [&from_the_tap_changer {tap_changer_oil: [communicating], acetylene.level: [typical, trace]}]
      condition: watch
      action: Sample monthly, to see that the acetylene does not grow.
      retest_days: 30
    acetylene_at_high_voltage:
      title: There is acetylene in a unit of very high voltage
      when: {acetylene.level: *any, kv: {from: 330}}
      unless: [{acetylene.gassing: [none]}]
      condition: watch
      action: Take another sample early. At this voltage any acetylene matters.
      retest_days: 30
    acetylene_from_the_tap_changer:
      title: Acetylene comes from the tap changer's oil
      when: {acetylene.level: [trace], tap_changer_oil: [communicating]}
      unless: [{gas.gassing: [slow, active, fast]}]
      instead_of: [old_acetylene, first_trace_of_acetylene]
      condition: watch
      verdict: Acetylene, probably from the tap changer's oil
      action: >-
        Keep sampling. The tap changer's oil can reach the main tank, and this much acetylene is usual then.
      outage: false

    # Alert.
    fast_carbon_monoxide:
      title: Carbon monoxide is rising fast
      when: {carbon_monoxide.gassing: [fast]}
      condition: alert
      action: Check the load and the cooling, and take another sample. Paper may be overheating.
    much_energy:
      title: Gas from overheating is high
      when: {energy.level: *high}
      <<: &much_old_gas
        condition: alert
        action: "Find the cause; no shutdown is needed now. {fault_action}"
    much_hydrogen:
      title: Hydrogen is high
      when: {hydrogen.level: *high}
      <<: *much_old_gas
    much_ethylene:
      title: Ethylene is high
      when: {ethylene.level: *high}
      <<: *much_old_gas
    # Heat makes acetylene only above 700 °C, so the two together are never harmless. 40 ppm is the lowest limit for
    # ethylene in Table 2 of IEEE C57.104-2019.
    ethylene_with_acetylene:
      title: There is both acetylene and ethylene
      when: {ethylene.value: {above: 40}, acetylene.level: *any}
      unless: [{tap_changer_oil: [communicating], acetylene.level: [trace]}]
      <<: *much_old_gas
    acetylene_after_an_arc:
      title: Acetylene was high a short time ago, and some is there again
      when: {acetylene.recent_level: *high, acetylene.level: *any}
      unless: [{tap_changer_oil: [communicating], acetylene.level: [trace]}]
      condition: alert
      action: Sample monthly, to see that the arc has not come back.
    acetylene_has_fallen:
      title: Two recent samples showed high acetylene
      when: {acetylene.repeated_level: *high}
      unless: [{acetylene.level: *high}]
      <<: &has_fallen
        condition: alert
        action: Find the cause, or record the repair. If those results were wrong, exclude them.
    ethylene_has_fallen:
      title: Two recent samples showed high ethylene
      when: {ethylene.repeated_level: *high}
      unless: [{ethylene.level: *high}]
      <<: *has_fallen
    hydrogen_has_fallen:
      title: Two recent samples showed extreme hydrogen
      when: {hydrogen.repeated_level: [extreme]}
      unless: [{hydrogen.level: *high}]
      <<: *has_fallen
    gas_not_yet_sampled:
      title: The gases showed a fault, and no sample from the unit in service shows that it is gone
      about: gas_after_work
      when: {work.was: [alert, urgent], work.samples: {below: 1}}
      instead_of: [gas_not_yet_shown_quiet]
      condition: alert
      verdict_of_fault: "{fault}: {answered}, awaiting a sample in service"
      action: Sample the oil once the unit is in service, within a week.
      outage: false
      act_within_days: 7
      retest_days: 7
    # So much gas scatters less than a little does, and the unit has had a serious fault. This is too little to stop it.
    released_gas_rising:
      title: Gas has risen since the release
      about: each_release
      when: {release.on_gas: [true], release.was: [alert, urgent], release.rise_pct: {above: 15}}
      instead_of: [released_gas]
      condition: alert
      verdict_of_fault: "{fault}: released, but the gas has risen since"
      action: Sample weekly, to learn whether the fault is back.
      outage: false
      retest_days: 7
    much_acetylene:
      title: Acetylene is high
      when: {acetylene.level: *high}
      <<: *much_old_gas
    much_energy_of_unknown_age:
      title: Gas from overheating is high, and its age is unknown
      when: {energy.level: *high, energy.new_record: [true]}
      <<: &first_sample
        condition: alert
        action: "Take another sample, to learn whether the gas is growing. {fault_action}"
    hydrogen_of_unknown_age:
      title: Hydrogen is raised, and its age is unknown
      when: {hydrogen.level: *raised, hydrogen.new_record: [true]}
      <<: *first_sample
    ethylene_of_unknown_age:
      title: Ethylene is raised, and its age is unknown
      # The most that Table 1 of IEEE C57.104-2019 allows a unit that breathes.
      when: {ethylene.level: *raised, ethylene.new_record: [true], ethylene.value: {above: 60}}
      <<: *first_sample
    acetylene_of_unknown_age:
      title: Acetylene is raised, and its age is unknown
      when: {acetylene.level: *raised, acetylene.new_record: [true]}
      <<: *first_sample
    # A new unit has no old gas.
    acetylene_in_a_new_unit:
      title: There is acetylene in a new unit
      when: {acetylene.value: *detected, gas.unit_age_days: {up_to: 550}}
      unless: [*from_the_tap_changer]
      condition: alert
      action: Sample weekly, and tell the maker. In a new unit, acetylene often comes from a loose part or from debris.
      retest_days: 7
    # Old acetylene can hide a little new. Good tests answer that, and so does a month without a rise. A winding that has
    # then lasted a year is no longer a matter of weeks.
    acetylene_after_a_through_fault:
      title: There is acetylene after a through-fault
      when:
        acetylene.value: *detected
        sampled_after.through_fault: {up_to: 180}
        days_since.through_fault: &this_year {up_to: 365}
      unless:
        - *from_the_tap_changer
        - {checked_since.through_fault: [true]}
        - {new_gas_since.through_fault: [false], sampled_after.through_fault: *a_month}
      condition: alert
      action: Test the windings for movement, and sample weekly. The short circuit may have damaged them.
      outage: true
      next_exams: [sweep_frequency_response, leakage_reactance, winding_capacitance]
      retest_days: 7
    new_acetylene_in_tested_windings:
      title: The windings tested good after a through-fault, but no repeat shows that the acetylene has stopped
      when: {<<: *after_a_through_fault, days_since.through_fault: *this_year, checked_since.through_fault: [true]}
      unless: [*from_the_tap_changer, {acetylene.change_pct: {up_to: 10}}]
      condition: alert
      action: Sample weekly, until a repeat shows no rise. The windings tested good.
      retest_days: 7
    one_high_acetylene_reading:
      title: The monitor's last reading shows high acetylene
      when: {acetylene.reading_level: *high}
      unless: [{acetylene.level: *high}]
      condition: alert
      action: Check the next readings, and send a sample to the laboratory.
      retest_days: 1
    active_gassing:
      title: The unit is making gas
      when: {gas.gassing: [active]}
      <<: &active
        condition: alert
        verdict_of_fault: "{fault}, with new gas"
        action: "Sample monthly until the gas is steady. {fault_action}"
        action_while_off: "{fault_action} Once the unit is back in service, sample monthly."
    active_acetylene:
      title: The unit is making acetylene
      when: {acetylene.gassing: &rising [active, fast]}
      <<: *active

    # Urgent.
    fast_gassing:
      title: The unit is making gas fast
      when: {gas.gassing: [fast]}
      <<: &pressing
        condition: urgent
        action: "Sample every few days until the gas is steady. {fault_action}"
        action_while_off: "{fault_action} Once the unit is back in service, sample every few days."
    extreme_hydrogen:
      title: Hydrogen is extreme, and not known to be steady
      when: {hydrogen.level: [extreme]}
      unless: [{hydrogen.new_record: [false], hydrogen.gassing: &quiet [none, slow]}]
      <<: *pressing
    extreme_ethylene:
      title: Ethylene is extreme, and not known to be steady
      when: {ethylene.level: [extreme]}
      unless: [{ethylene.new_record: [false], ethylene.gassing: *quiet}]
      <<: *pressing
      instructions: [reduce_load]
      ends_by: release
      checks: [&hot_metal_mended [repair, winding_resistance, gas], [gas_has_stopped], [gas_disproved], [monitor_glitch]]
    fast_ethylene:
      title: Ethylene is rising fast
      when: {ethylene.gassing: [fast]}
      <<: *pressing
      instructions: [reduce_load]
      ends_by: release
      checks: [*hot_metal_mended, [gas_has_stopped], [gas_disproved], [monitor_glitch]]
    new_acetylene:
      title: Acetylene is high, and it is not known to be steady
      when: {acetylene.level: *high}
      unless:
        - {acetylene.new_record: [false], acetylene.gassing: *quiet}
        - {acetylene.level: [extreme], acetylene.gassing: *rising, acetylene.confirmed: [true]}  # Nothing is in doubt.
      condition: urgent
      action: "Take another sample within a day. {fault_action}"
      retest_days: 1
    runaway_ethylene:
      title: Two samples show extreme ethylene that rose fast
      when: {ethylene.level: [extreme], ethylene.gassing: [fast], ethylene.confirmed: [true]}
      <<: &stop
        condition: urgent
        instructions: [take_out_of_service]
        ends_by: release
        checks: [&mended [repair, turns_ratio, winding_resistance, gas], [gas_disproved], [monitor_glitch]]
        action: "Find the cause with the unit out of service: test the windings, and inspect inside the tank."
        outage: true
        act_within_days: 1
    extreme_acetylene_of_unknown_age:
      title: Acetylene is extreme, and no repeat shows that it is old
      when: {acetylene.level: [extreme], acetylene.days_known: {below: 400}}
      unless: [{acetylene.change_pct: {up_to: 10}}]
      <<: *stop
      checks: [*mended, [gas_disproved], [gas_is_old], [monitor_glitch]]
      action: >-
        Take another sample within a day. Unless it shows that the gas is old, test the windings and inspect inside the
        tank.
    confirmed_arcing:
      title: Two samples show high acetylene that rose fast
      when: {acetylene.level: *high, acetylene.gassing: [fast], acetylene.confirmed: [true]}
      <<: *stop
    extreme_new_acetylene:
      title: Acetylene has risen to an extreme level
      when: {acetylene.level: [extreme], acetylene.gassing: *rising}
      <<: *stop
    # A fault makes no gas while the unit is off, so steady gas proves nothing then.
    acetylene_in_an_idle_unit:
      title: A unit that is out of service has high acetylene
      when: {acetylene.level: *high, in_service: [false]}
      condition: urgent
      instructions: [do_not_energise]
      ends_by: release
      checks: [*mended, [gas_disproved], [gas_was_steady], [monitor_glitch]]
      action: Find the cause with electrical tests and an inspection inside the tank.
      outage: true

    acetylene_and_a_moved_winding:
      title: A winding has moved, and there is acetylene
      about: each_finding
      when:
        finding: [winding_capacitance, leakage_reactance, sweep_frequency_response, impulse_frequency_response]
        finding.grade: [abnormal, unacceptable]
        acetylene.level: *any
      unless: [*from_the_tap_changer]
      condition: urgent
      instructions: [take_out_of_service]
      ends_by: release
      checks: [[repair, winding_shape, turns_ratio, gas]]
      action: Inspect inside the tank. A winding that has moved and sparks can fail at any moment.
      outage: true

    # Where gas is normal, as in a tap changer, its pattern sets the status and the status sets the condition.
    status_2:
      title: The pattern of the gases is unusual
      when: {gas.judged_by: [status], gas.status: {from: 2}}
      condition: watch
    status_3:
      title: The gases point to a fault
      when: {gas.judged_by: [status], gas.status: {from: 3}}
      condition: alert

    arc_gas_in_a_selector:
      title: A selector breaks no current, yet it holds the acetylene of an arc
      when: {switching: [selector], value.c2h2: {from: 1000}}
      condition: alert
      action: Sample again, and check whether the diverter's oil leaks in. If it does not, open the compartment.
      retest_days: 7
    # Each further tap change would draw the same arc, and holding the tap costs little.
    arc_gas_in_a_vacuum_switch:
      title: A vacuum tap changer holds the acetylene of an arc in its oil
      when: {switching: [vacuum], grade.compartment_arcing_gases: [abnormal, unacceptable], value.c2h2: {from: 1000}}
      condition: alert
      instructions: [do_not_change_taps]
      ends_by: release
      checks: [[compartment_repair, gas]]
      action: Sample again. If that confirms it, open the compartment and test its vacuum bottles.
      retest_days: 7

    # A compartment is also judged against its own history, since each design has its own habits.
    arc_in_a_compartment:
      title: The compartment's acetylene has grown far beyond all its earlier results
      when: {grade.compartment_acetylene_growth: [unacceptable]}
      <<: &open_the_compartment
        condition: urgent
        instructions: [take_out_of_service, do_not_change_taps]
        ends_by: release
        checks: [[compartment_repair, gas]]
        action: Open the compartment, and inspect its contacts and insulation.
        outage: true
    extreme_arcing_in_a_compartment:
      title: The compartment holds far more arcing gas than its design should make
      when: {grade.compartment_arcing_gases: [unacceptable]}
      <<: *open_the_compartment
      instructions: [do_not_change_taps]
    runaway_compartment_heating:
      title: The compartment's ethylene is extreme, and far beyond its earlier results
      when: {grade.compartment_ethylene_growth: [abnormal, unacceptable], value.c2h4: {from: 10000}}
      <<: *open_the_compartment
      instructions: [do_not_change_taps]
