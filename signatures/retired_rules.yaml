# Rules that format 2 shipped. Standing instructions now do their work, so none of them is in force. A site that changed
# one in its own files still gets that rule, with its change.
decision:
  rules:
    degassed_after_hydrogen:
      title: Hydrogen was high before the oil was treated
      when: {hydrogen.level_before_treatment: &high [high, extreme], hydrogen.days_known: {below: 90}}
      <<: &degassed
        condition: watch
        action: Sample monthly, or record the repair if there was one. Treating the oil removes the gas, but not its cause.
        retest_days: 30
    degassed_after_hot_metal:
      title: Ethylene was high before the oil was treated
      when: {ethylene.level_before_treatment: *high, ethylene.days_known: {below: 90}}
      <<: *degassed
    degassed_after_an_arc:
      title: Acetylene was high before the oil was treated
      when: {acetylene.level_before_treatment: *high, acetylene.days_known: {below: 90}}
      <<: *degassed
      verdict: Acetylene was high before the oil was treated
    urgent_gas_has_fallen:
      title: Two recent samples showed dangerous gas, and no repair is on record
      about: each_earlier_alarm
      when: {earlier.condition: [urgent], earlier.treated: [false]}
      condition: alert
      action: Find the cause, or record the repair. If those results were wrong, exclude them.
    earlier_order_to_stop:
      title: The gases called for a stop, and no repair is on record
      about: each_earlier_alarm
      when: {earlier.instruction: [take_out_of_service]}
      unless: &stayed_away [{earlier.days_without: {above: 90}, in_service: [true, unknown]}]
      <<: &keep_off
        condition: urgent
        instructions: [do_not_energise]
        checks: [[repair, turns_ratio, winding_resistance, gas]]
        action: Find the cause with electrical tests and an inspection inside the tank.
        outage: true
      instructions: [take_out_of_service]
    earlier_order_to_stay_off:
      title: The gases showed that the unit must stay off, and no repair is on record
      about: each_earlier_alarm
      when: {earlier.instruction: [do_not_energise]}
      unless: *stayed_away
      <<: *keep_off
    trip_with_acetylene:
      title: The protection tripped, and acetylene was found in the oil
      when: {worst.protection: [unacceptable], acetylene.recent_level: &raised [raised, high, extreme]}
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
      when: {worst.protection: [unacceptable], gas.gassing: [active, fast]}
      <<: *keep_off
    trip_not_fully_checked:
      title: The unit's own protection tripped a short time ago
      when: {unchecked.protection: [unacceptable], grade.protection: [normal, unknown]}
      condition: watch
      action: Take a second gas sample, and measure the turns ratio and the winding resistance.
      retest_days: 30
