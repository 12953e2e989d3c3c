format: 3

# Electrical tests are judged as a test engineer does: against the other phases, the neighbouring taps and the first
# test. Each comparison is an exam of its own, which reports as the test that it judges.
exams:
  bushing_power_factor_since_first:
    title: Bushing power factor (C1), change since the first test
    <<: &bushing_change {part: bushing, family: bushing_test, location: Bushing, unit: "%"}
    reports_as: bushing_power_factor
    # Under 0.3 % a change of temperature or humidity can double it.
    comparison: &loss_since_first
      {of: bushing_power_factor, against: first_test, unless_known: bushing_power_factor_nameplate, only_if: {above: 0.3}}
    limits: &loss_growth
      - above: {marginal: 50, abnormal: 100, unacceptable: 200}
        origin: &as_for_nameplate {source: model-labelled, note: The limits for a change from the nameplate.}
  bushing_tan_delta_since_first:
    title: Bushing tan delta (C1), change since the first test
    <<: *bushing_change
    reports_as: bushing_tan_delta
    comparison: {of: bushing_tan_delta, against: first_test, only_if: {above: 0.3}}
    limits: *loss_growth
  bushing_power_factor_between_phases:
    title: Bushing power factor (C1), above the best phase
    <<: *bushing_change
    reports_as: bushing_power_factor
    comparison: {of: bushing_power_factor, against: lowest_phase, only_if: {above: 0.4}}
    limits:
      - {above: {marginal: 100}, origin: &own {source: model-labelled}}
  bushing_c1_since_first:
    title: Bushing C1, change since the first test
    <<: *bushing_change
    reports_as: bushing_c1_capacitance
    either_sign: true
    # A bushing fails long before half of its layers are shorted, so such a change means another bushing.
    comparison:
      of: bushing_c1_measured
      against: first_test
      unless_known: bushing_c1_nameplate
      less_common_change: true
      common_change_up_to_pct: 7
      slip_factor: 1.8
    limits:
      - when: {kv: {from: 230}}
        above: {marginal: 3, abnormal: 5, unacceptable: 10}
        origin: *as_for_nameplate
      - {above: {abnormal: 5, unacceptable: 10}, origin: *as_for_nameplate}
  bushing_c2_since_first:
    title: Bushing C2, change since the first test
    <<: *bushing_change
    description: C2 depends on what stands near the bushing, so a change only asks for a closer look.
    reports_as: bushing_c2_capacitance
    either_sign: true
    comparison:
      of: bushing_c2_measured
      against: first_test
      unless_known: bushing_c2_nameplate
      less_common_change: true
      slip_factor: 1.8
    limits:
      - {above: {marginal: 10}, origin: {source: field_practice, confirmed: unconfirmed}}
  bushing_c2_power_factor:
    title: Bushing power factor (C2)
    part: bushing
    family: bushing_test
    location: Bushing
    description: A damp or dirty test tap raises it too, but seldom beyond 7 %.
    unit: "%"
    # Beyond this the set sees a resistor and no capacitor, so the number is a typing error or an open lead.
    range: [0, 80]
    limits:
      - above: {marginal: 1, abnormal: 7, unacceptable: 20}
        origin: {source: field_practice, confirmed: unconfirmed}
        model_labelled: [abnormal, unacceptable]
  bushing_hot_collar:
    title: Bushing hot-collar loss
    part: bushing
    family: bushing_test
    location: Bushing
    unit: mW
    units: {W: 1000}
    range: [0, 20000]
    zero_means_untested: true
    limits:
      - {above: {marginal: 100, abnormal: 300}, origin: &neta {source: neta, confirmed: one_source}, model_labelled: [abnormal]}

  winding_capacitance_measured:
    title: Winding capacitance, measured
    part: winding
    family: winding_test
    location: Winding
    unit: pF
    units: {nF: 1000}
    range: [0, 1000000]
    zero_means_untested: true
  winding_capacitance:
    title: Winding capacitance, change since the first test
    <<: &winding_change {part: winding, family: winding_test, location: Winding, unit: "%"}
    range: [-100, 100]
    either_sign: true
    # A winding that has moved changes it by a few percent. A fifth means that the test was connected differently.
    comparison:
      {of: winding_capacitance_measured, against: first_test, only_if: {from: 200}, skips_sums: true, slip_factor: 1.2}
    limits:
      - {above: {marginal: 5, abnormal: 10}, origin: *own}

  excitation_between_phases:
    title: Excitation current, against the other phases
    <<: *winding_change
    description: In a sound core two phases draw about the same current, and the third draws less or somewhat more.
    reports_as: excitation_current
    comparison: {of: excitation_current, against: matching_phase, odd_phase_ratio: [0.4, 1.7], lone_tap_at_most: marginal}
    limits:
      - {above: {marginal: 10, abnormal: 30, unacceptable: 200}, origin: *own}
  excitation_since_first:
    title: Excitation current, change since the first test
    <<: *winding_change
    description: It depends on the test voltage and on the magnetism left in the core, so the limits are wide.
    reports_as: excitation_current
    comparison:
      of: excitation_current
      against: first_test
      less_common_change: true
      # Another test voltage can change it several times over.
      common_change_up_to_pct: 300
      lone_tap_at_most: marginal
    limits:
      - {above: {marginal: 50, abnormal: 150}, origin: *own}

  winding_resistance_measured:
    title: Winding resistance, measured
    part: winding
    family: winding_test
    location: Winding
    description: Corrected to one temperature, usually 75 °C.
    unit: Ω
    units: {mΩ: 0.001, µΩ: 0.000001}
    range: [0, 10000]
    zero_means_untested: true
  resistance_between_phases:
    title: Winding resistance, against the other phases
    <<: *winding_change
    reports_as: winding_resistance
    either_sign: true
    # A single bad tap is the business of the comparison with its neighbours.
    comparison:
      of: winding_resistance_measured
      against: middle_phase
      only_if: {from: 0.05}
      lone_tap_at_most: normal
      built_in: {up_to_pct: 8, within_pct: 1.5, after_days: 180}
    limits:
      - above: {marginal: 2, abnormal: 5, unacceptable: 25}
        origin: {source: neta, confirmed: two_sources}
        model_labelled: [abnormal, unacceptable]
  low_resistance_between_phases:
    title: Resistance of a low-voltage winding, against the other phases
    <<: *winding_change
    description: Under 50 mΩ the leads are a large part of it, and they differ in length between the phases.
    reports_as: winding_resistance
    either_sign: true
    comparison:
      of: winding_resistance_measured
      against: middle_phase
      only_if: {below: 0.05}
      lone_tap_at_most: normal
      built_in: {up_to_pct: 20, within_pct: 3, after_days: 180}
    limits:
      - {above: {marginal: 5, abnormal: 15, unacceptable: 30}, origin: *own}
  resistance_since_first:
    title: Winding resistance, change since the first test
    <<: *winding_change
    description: An error of 13 K in the winding's temperature is 5 %, so the limits are wide.
    reports_as: winding_resistance
    # Far more than a bad joint adds means that ohms and milliohms were mixed up.
    comparison:
      of: winding_resistance_measured
      against: first_test
      less_common_change: true
      # Copper has 32 % more resistance at 75 °C than at 0 °C.
      common_change_up_to_pct: 35
      lone_tap_at_most: normal
      slip_factor: 8
    limits:
      - {above: {marginal: 10, abnormal: 25}, origin: *own}
  tap_resistance_step:
    title: Winding resistance, above the neighbouring taps
    <<: *winding_change
    location: Tap changer
    range: [-100, 100000]
    comparison: {of: winding_resistance_measured, against: neighbouring_taps}
    limits:
      - {above: {marginal: 3, abnormal: 8, unacceptable: 50}, origin: *own}

  ratio_between_phases:
    title: Turns ratio, against the other phases
    <<: *winding_change
    description: A shorted turn shows on every tap. One wrong tap is more often a typing error.
    reports_as: turns_ratio
    either_sign: true
    comparison:
      of: turns_ratio_measured
      against: middle_phase
      nameplate: turns_ratio_nameplate
      # The ratio does not depend on the weather.
      same_test_days: 365
      lone_tap_at_most: marginal
      lone_tap_slip_factor: 1.05
    limits:
      - {above: {abnormal: 0.5, unacceptable: 2}, origin: *as_for_nameplate}
  ratio_since_first:
    title: Turns ratio, change since the first test
    <<: *winding_change
    reports_as: turns_ratio
    either_sign: true
    comparison:
      of: turns_ratio_measured
      against: first_test
      unless_known: turns_ratio_nameplate
      less_common_change: true
      # Shorted turns never change three phases alike, but another connection does. So any shared change is taken off.
      lone_tap_at_most: normal
      # So large a change means that the taps were numbered or connected differently.
      slip_factor: 1.1
    limits:
      - {above: {marginal: 0.5, abnormal: 1}, origin: *own}
  ratio_between_taps:
    title: Turns ratio, outside the neighbouring taps
    <<: *winding_change
    reports_as: turns_ratio
    either_sign: true
    comparison: {of: turns_ratio_measured, against: span_of_neighbouring_taps, slip_factor: 1.05}
    limits:
      - {above: {marginal: 0.5}, origin: *own}

  leakage_reactance_measured: &impedance
    title: Leakage reactance, measured
    part: winding
    family: winding_test
    location: Winding
    description: The short-circuit impedance of a pair of windings.
    unit: "%"
    range: [0.5, 100]
    zero_means_untested: true
  leakage_reactance_nameplate: {<<: *impedance, title: Leakage reactance on the nameplate}
  reactance_from_nameplate:
    title: Leakage reactance, change from the nameplate
    <<: &reactance_change
      <<: *winding_change
      reports_as: leakage_reactance
      either_sign: true
      limits:
        - {above: {abnormal: 3}, origin: {source: neta, confirmed: two_sources}}
    calculation: {kind: deviation_pct, of: [leakage_reactance_measured], against: [leakage_reactance_nameplate]}
  reactance_between_phases:
    title: Leakage reactance, against the other phases
    <<: *reactance_change
    comparison: {of: leakage_reactance_measured, against: middle_phase, nameplate: leakage_reactance_nameplate}
  reactance_since_first:
    title: Leakage reactance, change since the first test
    <<: *reactance_change
    # So large a change means another base rating.
    comparison:
      {of: leakage_reactance_measured, against: first_test, unless_known: leakage_reactance_nameplate, slip_factor: 1.25}
    limits:
      - above: {marginal: 3, abnormal: 5}
        origin: {source: model-labelled, note: NETA allows 3 %. Tests on site with different instruments scatter by as much.}

  winding_to_earth:
    title: Insulation from a winding to earth
    <<: &to_earth
      part: winding
      family: winding_test
      location: Winding
      description: Even very wet insulation has tens of megohms. Less means a conducting path.
      unit: MΩ
      limits:
        - {when: {kv: {up_to: 0.6}}, below: {unacceptable: 0.5}, origin: *own}
        - {below: {unacceptable: 10}, origin: *own}
    any_method_replaces: true
    calculation: {kind: same, of: [insulation_resistance]}
  winding_to_earth_as_measured:
    title: Insulation from a winding to earth, as measured
    <<: *to_earth
    reports_as: winding_to_earth
    calculation: {kind: same, of: [insulation_resistance_measured]}

  core_earth_current:
    needs_load: true
    title: Current in the core's earth strap
    family: in_service_test
    location: Core
    description: A core that is earthed at one point passes only milliamperes.
    unit: A
    units: {mA: 0.001}
    range: [0, 1000]
    limits:
      - {above: {marginal: 0.1, abnormal: 1, unacceptable: 10}, origin: *own}
  infrared_temperature_rise:
    needs_load: true
    title: Outside joint, warmer than like joints
    part: bushing
    family: in_service_test
    location: Terminal
    description: By infrared camera, against the same joint of another phase at the same load.
    unit: K
    range: [-100, 600]
    limits:
      - {above: {marginal: 4, abnormal: 15, unacceptable: 40}, origin: *own}
  pump_running:
    title: Pumps run when called for
    part: pump
    family: walk_down
    location: Oil pump
    words: {running: normal, stopped: abnormal, not running: abnormal}
