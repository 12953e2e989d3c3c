format: 2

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
        action: "{evidence} Take another sample, or record the oil treatment if there was one."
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
        verdict_of_fault: "{fault}, with steady gas"
        action: "{evidence} No shutdown is needed. Keep sampling, to see that the gas stays steady."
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
      action: "{evidence} Paper or oil is ageing faster than usual. {fault_action}"

    # Gas whose past is not known.
    energy_of_unknown_age:
      title: Gas from overheating is in the oil
      when: {energy.level: *raised, energy.new_record: [true]}
      <<: &unknown_age
        condition: watch
        action: "{evidence} Take another sample early, to learn whether the gas is growing."
        retest_days: 90
    first_ethylene:
      title: There is some ethylene
      when: {ethylene.level: *raised, ethylene.new_record: [true]}
      <<: *unknown_age
    first_trace_of_acetylene:
      title: There is a trace of acetylene
      when: {acetylene.level: *any, acetylene.new_record: [true]}
      <<: *unknown_age

    # Treating the oil removes the gas, but not its cause. Three months in service show whether it comes back.
    degassed_after_hydrogen:
      title: Hydrogen was high before the oil was treated
      when: {hydrogen.level_before_treatment: *high, hydrogen.days_known: &not_yet_shown {below: 90}}
      <<: &degassed
        condition: watch
        action: Treating the oil removes the gas, but not its cause. Sample monthly, or record the repair if there was one.
        retest_days: 30
        <<: &from_earlier_samples
          certainty: moderate
          certainty_reason: Only the earlier samples show the fault.
    degassed_after_hot_metal:
      title: Ethylene was high before the oil was treated
      when: {ethylene.level_before_treatment: *high, ethylene.days_known: *not_yet_shown}
      <<: *degassed
    degassed_after_an_arc:
      title: Acetylene was high before the oil was treated
      when: {acetylene.level_before_treatment: *high, acetylene.days_known: *not_yet_shown}
      <<: *degassed
      verdict: Acetylene was high before the oil was treated

    # So slow a rise counts only where the standard finds the gases unusual too.
    slow_gassing:
      title: Gas is building up slowly
      when: {gas.gassing: [slow], gas.status: {from: 2}}
      condition: watch
      action: "{evidence} Sample more often. {fault_action}"
    acetylene_at_high_voltage:
      title: There is acetylene in a unit of very high voltage
      when: {acetylene.level: *any, kv: {from: 330}}
      unless: [{acetylene.gassing: [none]}]
      condition: watch
      action: "{evidence} At this voltage any acetylene matters. Take another sample early."
      retest_days: 30
    acetylene_from_the_tap_changer:
      title: Acetylene comes from the tap changer's oil
      when: {acetylene.level: [trace], tap_changer_oil: [communicating]}
      unless: [{gas.gassing: [slow, active, fast]}]
      instead_of: [old_acetylene, first_trace_of_acetylene]
      condition: watch
      verdict: Acetylene, probably from the tap changer's oil
      action: >-
        {evidence} The tap changer's oil can reach the main tank, and this much acetylene is usual then. Keep sampling.
      outage: false

    # Alert.
    fast_carbon_monoxide:
      title: Carbon monoxide is rising fast
      when: {carbon_monoxide.gassing: [fast]}
      condition: alert
      action: "{evidence} Paper may be overheating. Check the load and the cooling, and take another sample."
    much_energy:
      title: Gas from overheating is high
      when: {energy.level: *high}
      <<: &much_old_gas
        condition: alert
        action: "{evidence} No shutdown is needed now, but the cause must be found. {fault_action}"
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
      action: "{evidence} It was far higher a short time ago. Sample monthly, to see that the arc has not come back."
    urgent_gas_has_fallen:
      title: Two recent samples showed dangerous gas, and no repair is on record
      about: each_earlier_alarm
      when: {earlier.condition: [urgent], earlier.treated: [false]}
      condition: alert
      action: "{evidence} If those results were wrong, exclude them. Otherwise find the cause, or record the repair."
      <<: *from_earlier_samples
    much_acetylene:
      title: Acetylene is high
      when: {acetylene.level: *high}
      <<: *much_old_gas
    much_energy_of_unknown_age:
      title: Gas from overheating is high, and its age is unknown
      when: {energy.level: *high, energy.new_record: [true]}
      <<: &first_sample
        condition: alert
        action: "{evidence} Take another sample, to learn whether the gas is growing. {fault_action}"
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
    one_high_acetylene_reading:
      title: The monitor's last reading shows high acetylene
      when: {acetylene.reading_level: *high}
      unless: [{acetylene.level: *high}]
      condition: alert
      action: "{evidence} Check the next readings, and send a sample to the laboratory."
      retest_days: 1
    active_gassing:
      title: The unit is making gas
      when: {gas.gassing: [active]}
      <<: &active
        condition: alert
        verdict_of_fault: "{fault}, with new gas"
        action: "{evidence} Sample monthly until the gas is steady. {fault_action}"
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
        action: "{evidence} Sample every few days until the gas is steady. {fault_action}"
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
    fast_ethylene:
      title: Ethylene is rising fast
      when: {ethylene.gassing: [fast]}
      <<: *pressing
      instructions: [reduce_load]
    new_acetylene:
      title: Acetylene is high, and it is not known to be steady
      when: {acetylene.level: *high}
      unless:
        - {acetylene.new_record: [false], acetylene.gassing: *quiet}
        - {acetylene.level: [extreme], acetylene.gassing: *rising, acetylene.confirmed: [true]}  # Nothing is in doubt.
      condition: urgent
      action: "{evidence} Take another sample within a day. {fault_action}"
      retest_days: 1
    # The order to stop stands when the gas goes, because its cause has not been found. A repair ends it.
    # Three months in service show whether the gas comes back. Time out of service shows nothing.
    earlier_order_to_stop:
      title: The gases called for a stop, and no repair is on record
      about: each_earlier_alarm
      when: {earlier.instruction: [take_out_of_service]}
      <<: &not_cured
        unless:
          - {earlier.days_without: {above: 90}, in_service: [true, unknown]}
          - {earlier.treated: [false], earlier.gassing: [unknown, none, slow]}  # A repeat may show that it is old gas.
        condition: urgent
        instructions: [take_out_of_service]
        action: >-
          {evidence} Lower results since then do not show the cause. Find it with electrical tests and an inspection
          inside the tank, or record the repair if there was one.
        outage: true
        <<: *from_earlier_samples
    earlier_order_to_stay_off:
      title: The gases showed that the unit must stay off, and no repair is on record
      about: each_earlier_alarm
      when: {earlier.instruction: [do_not_energise]}
      <<: *not_cured
      instructions: [do_not_energise]
    runaway_ethylene:
      title: Two samples show extreme ethylene that rose fast
      when: {ethylene.level: [extreme], ethylene.gassing: [fast], ethylene.confirmed: [true]}
      <<: &stop
        condition: urgent
        instructions: [take_out_of_service]
        action: "{evidence} Find the cause with electrical tests and an inspection inside the tank."
        outage: true
        act_within_days: 1
    extreme_acetylene_of_unknown_age:
      title: Acetylene is extreme, and no repeat shows that it is old
      when: {acetylene.level: [extreme], acetylene.days_known: {below: 400}}
      unless: [{acetylene.change_pct: {up_to: 10}}]
      <<: *stop
      action: >-
        {evidence} The unit may stay in service only if a repeat sample within a day shows that this is old gas.
        Otherwise find the cause with electrical tests and an inspection inside the tank.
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
      <<: &keep_off
        condition: urgent
        instructions: [do_not_energise]
        action: "{evidence} Find the cause with electrical tests and an inspection inside the tank."
        outage: true
    # These hold after the device has been reset, too.
    trip_with_acetylene:
      title: The protection tripped, and acetylene was found in the oil
      when: {worst.protection: [unacceptable], acetylene.recent_level: *raised}
      <<: *keep_off
    trip_with_hydrogen_of_unknown_age:
      title: The protection tripped, and the oil holds hydrogen that may be new
      when: {worst.protection: [unacceptable], hydrogen.level: *raised, hydrogen.new_record: [true]}
      <<: *keep_off
    trip_with_energy_of_unknown_age:
      title: The protection tripped, and the oil holds gas from overheating that may be new
      when: {worst.protection: [unacceptable], energy.level: *raised, energy.new_record: [true]}
      <<: *keep_off
    trip_with_gassing:
      title: The protection tripped, and the unit has made gas
      when: {worst.protection: [unacceptable], gas.gassing: *rising}
      <<: *keep_off

    # Where gas is normal, as in a tap changer, its pattern sets the status and the status sets the condition.
    status_2:
      title: The pattern of the gases is unusual
      when: {gas.judged_by: [status], gas.status: {from: 2}}
      condition: watch
    status_3:
      title: The gases point to a fault
      when: {gas.judged_by: [status], gas.status: {from: 3}}
      condition: alert
