format: 3

forms:
  walk_down: Walk-down
  electrical: Electrical tests

families:
  walk_down: {title: Walk-down, form: walk_down, cost: 1, valid_days: 183, logged_too: true, mended_on_the_spot: true}
  operating_data: {title: Operating records, form: walk_down, cost: 1.5, valid_days: 365}
  in_service_test: {title: Tests in service, form: walk_down, cost: 3, valid_days: 730}
  bushing_test: {title: Bushing tests, form: electrical, cost: 15, valid_days: 2192, outage: true}
  winding_test: {title: Winding tests, form: electrical, cost: 15, valid_days: 2192, outage: true}
  frequency_response: {title: Frequency response, form: electrical, cost: 20, valid_days: 3653, outage: true}
  internal_inspection: {title: Internal inspection, form: electrical, cost: 60, valid_days: 3653, outage: true}

exams:
  bushing_oil_level: {title: Bushing oil level, family: walk_down, location: Bushing, words: {low: abnormal, empty: unacceptable}, part: bushing}
  pump_noise: {title: Pump noise, family: walk_down, location: Oil pump, words: {noisy: abnormal, quiet: normal}, part: pump}
  pump_leakage:
    title: Pump leakage
    part: pump
    family: walk_down
    location: Oil pump
    words: {leaking: abnormal, weeping: marginal, dry: normal}
  pump_flow_gauge: {title: Pump flow gauge, family: walk_down, location: Oil pump, words: {steady: normal}, part: pump}
  oil_flow: {title: Oil flow, family: walk_down, location: Oil, words: {low: abnormal, no flow: unacceptable}, part: pump}
  radiator_visual: {title: Radiator condition, family: walk_down, location: Radiator, words: {dirty: marginal, blocked: abnormal}}
  radiator_temperature_drop: {title: Temperature drop across the radiator, needs_load: true, family: walk_down, location: Radiator}
  fan_power_supply: {title: Fan power supply, family: walk_down, location: Fan motor, words: {tripped: abnormal}, part: fan}
  fan_running:
    title: Fans run when called for
    part: fan
    family: walk_down
    location: Fan motor
    words: {running: normal, stopped: abnormal, not running: abnormal}
  fan_rotation:
    title: Fan rotation
    part: fan
    family: walk_down
    location: Fan motor
    description: The direction of the fans that turn.
    words: {reversed: abnormal}
  fan_visual: {title: Fan blades and mounting, family: walk_down, location: Fan, words: {cracked: abnormal}, part: fan}
  gas_relay:
    title: Gas (Buchholz) relay
    family: walk_down
    location: Tank
    words: {alarm: abnormal, trip: unacceptable, tripped: unacceptable, reset: normal}
    follow_up: {abnormal: [c2h2], unacceptable: &after_a_trip [c2h2, turns_ratio, winding_resistance]}
  pressure_relief:
    title: Pressure relief device
    family: walk_down
    location: Tank
    words: {operated: unacceptable, tripped: unacceptable, "yes": unacceptable, "no": normal, reset: normal}
    follow_up: {abnormal: [c2h2], unacceptable: *after_a_trip}
  sudden_pressure_relay:
    title: Sudden-pressure relay
    <<: &trip_relay
      family: walk_down
      location: Tank
      words: {trip: unacceptable, tripped: unacceptable, operated: unacceptable, alarm: abnormal, reset: normal}
      follow_up: {abnormal: [c2h2], unacceptable: *after_a_trip}
  differential_relay:
    title: Differential relay
    <<: *trip_relay
    location: Protection panel
  protection:
    title: The unit's own protection
    family: walk_down
    worst_of: [gas_relay, pressure_relief, sudden_pressure_relay, differential_relay]
  tank_oil_level:
    title: Oil level in the tank or conservator
    family: walk_down
    location: Tank
    words: {low: abnormal, below min: abnormal, very low: unacceptable, empty: unacceptable, no oil: unacceptable}
  tank_leakage:
    title: Leaks from the tank and radiators
    family: walk_down
    location: Tank
    words: {"no": normal, dry: normal, weeping: marginal, minor: marginal, "yes": abnormal, leaking: abnormal,
            major: unacceptable, severe: unacceptable}
  breather:
    title: Breather desiccant
    family: walk_down
    location: Conservator
    words: {blue: normal, changed: normal, replaced: normal, pink: abnormal, saturated: abnormal}
  top_oil_gauge:
    needs_load: true
    title: Top-oil gauge
    family: walk_down
    location: Tank
    unit: °C
    range: [-50, 200]
    momentary: true
    group: gauges
    limits:
      - when: {fluid: [mineral]}
        above: {abnormal: 105, unacceptable: 115}
        origin: &loading_limits {source: iec_60076_7, confirmed: two_sources, note: Normal cyclic and long-time emergency loading.}
      - {above: {abnormal: 120, unacceptable: 135}, origin: {source: model-labelled}}
  winding_gauge:
    needs_load: true
    title: Winding temperature gauge
    family: walk_down
    location: Winding
    unit: °C
    range: [-50, 250]
    momentary: true
    group: gauges
    limits: &hot_winding
      - {when: {fluid: [mineral]}, above: {abnormal: 120, unacceptable: 140}, origin: *loading_limits}
      - {above: {abnormal: 135, unacceptable: 160}, origin: {source: model-labelled}}
  tap_changer_oil_level:
    title: Tap-changer oil level against the tank's
    family: walk_down
    location: Tap changer
    words: {low: abnormal, high: abnormal, empty: unacceptable}

  oil_overtemperature_time:
    title: Time with top oil too hot
    family: operating_data
    location: Oil
    description: Hours above 105 °C in the last 90 days.
    unit: h
    range: [0, 100000]
    from_series:
      temperature: top_oil
      above_c: 105
      window_days: 90
      origin: &normal_cyclic {source: iec_60076_7, confirmed: two_sources}
    limits: &hours_too_hot
      - {above: {marginal: 1, abnormal: 8}, origin: {source: model-labelled}}
  oil_emergency_time:
    title: Time with top oil beyond its emergency limit
    family: operating_data
    location: Oil
    description: Hours above 115 °C in the last 30 days.
    unit: h
    range: [0, 100000]
    momentary: true
    valid_days: 90
    from_series: {temperature: top_oil, above_c: 115, window_days: 30, origin: *normal_cyclic}
    limits:
      - {when: {fluid: [mineral]}, above: {abnormal: 1}, origin: {source: model-labelled}}
  winding_overtemperature_time:
    title: Time with the winding too hot
    family: operating_data
    location: Winding
    description: Hours with the hot spot above 120 °C in the last 90 days.
    unit: h
    range: [0, 100000]
    from_series: {temperature: hot_spot, above_c: 120, window_days: 90, origin: *normal_cyclic}
    limits: *hours_too_hot

  fan_vibration:
    title: Fan vibration
    part: fan
    family: in_service_test
    location: Fan motor
    description: R.m.s. velocity, 10 to 1000 Hz.
    unit: mm/s
    range: [0, 200]
    limits:
      - above: {marginal: 1.8, abnormal: 4.5}
        origin: {source: iso_10816, confirmed: two_sources, note: "Class I, up to 15 kW."}
  pump_motor_insulation:
    title: Pump motor insulation resistance
    part: pump
    family: in_service_test
    location: Pump motor
    description: After one minute, corrected to 40 °C, for a motor below 1 kV.
    unit: MΩ
    range: [0, 10000000]
    limits:
      - {below: {abnormal: 5}, origin: {source: ieee_43, confirmed: one_source}}
  tap_drive_motor_power: {title: Tap-drive motor power, family: in_service_test, location: Tap drive}
  tap_changer_temperature_rise:
    needs_load: true
    title: Tap changer warmer than the tank
    family: in_service_test
    location: Tap changer
    description: By infrared camera. A healthy compartment runs cooler than the main tank.
    unit: K
    range: [-100, 200]
    limits:
      - {above: {marginal: 1, abnormal: 5, unacceptable: 15}, origin: {source: model-labelled}}
  thermography: {title: Infrared scan of tank and connections, needs_load: true, family: in_service_test, location: Tank}
  partial_discharge_test: {title: Acoustic or UHF discharge survey, needs_load: true, family: in_service_test, location: Tank, cost: 6}

  bushing_power_factor:
    title: Bushing power factor (C1)
    part: bushing
    family: bushing_test
    location: Bushing
    description: Corrected to 20 °C.
    unit: "%"
    range: [0, 30]
    group: bushing_loss
    limits: &bushing_loss
      - when: {bushing_type: [resin_bonded]}
        above: {marginal: 2, abnormal: 4, unacceptable: 6}
        origin: &other_bushings {source: ieee_c57_19, confirmed: one_source}
        model_labelled: [abnormal, unacceptable]
      - when: {bushing_type: [resin_impregnated]}
        above: {marginal: 0.85, abnormal: 1, unacceptable: 2}
        origin: *other_bushings
        model_labelled: [unacceptable]
      - above: {marginal: 0.5, abnormal: 1, unacceptable: 2}
        origin: {source: ieee_c57_19, confirmed: two_sources}
        model_labelled: [unacceptable]
  bushing_tan_delta:
    title: Bushing tan delta (C1)
    part: bushing
    family: bushing_test
    location: Bushing
    unit: "%"
    range: [0, 30]
    group: bushing_loss
    limits: *bushing_loss
  bushing_power_factor_nameplate:
    {title: Bushing power factor on the nameplate, family: bushing_test, unit: "%", range: [0.01, 10], part: bushing}
  bushing_power_factor_ratio:
    title: Bushing power factor over nameplate
    part: bushing
    family: bushing_test
    unit: ""
    range: [0, 10000]
    reports_as: bushing_power_factor
    calculation: {kind: ratio, of: [bushing_power_factor], against: [bushing_power_factor_nameplate]}
    limits:
      - above: {marginal: 1.5, abnormal: 2, unacceptable: 3}
        origin: {source: field_practice, confirmed: two_sources, note: "1.5 is NETA's, from one source."}
  bushing_c1_measured: &picofarads {title: "Bushing C1, measured", family: bushing_test, unit: pF, range: [1, 100000], part: bushing}
  bushing_c1_nameplate: {<<: *picofarads, title: Bushing C1 on the nameplate, part: bushing}
  bushing_c1_capacitance:
    title: Bushing C1 change from nameplate
    part: bushing
    family: bushing_test
    location: Bushing
    unit: "%"
    range: [-100, 100]
    either_sign: true
    calculation: {kind: deviation_pct, of: [bushing_c1_measured], against: [bushing_c1_nameplate]}
    limits:
      # Such a bushing has over 30 layers, so one that is shorted adds only 3 %.
      - when: {kv: {from: 230}}
        above: {marginal: 3, abnormal: 5, unacceptable: 10}
        origin: &practice {source: field_practice, confirmed: two_sources}
        model_labelled: [marginal]
      - {above: {abnormal: 5, unacceptable: 10}, origin: *practice}
  bushing_c2_measured: {<<: *picofarads, title: "Bushing C2, measured", part: bushing}
  bushing_c2_nameplate: {<<: *picofarads, title: Bushing C2 on the nameplate, part: bushing}
  bushing_c2_capacitance:
    title: Bushing C2 change from nameplate
    part: bushing
    family: bushing_test
    location: Bushing
    description: At 69 kV and below, compare with the first test on site.
    unit: "%"
    range: [-100, 100]
    either_sign: true
    calculation: {kind: deviation_pct, of: [bushing_c2_measured], against: [bushing_c2_nameplate]}
    limits:
      - above: {marginal: 5, unacceptable: 10}
        origin: {source: field_practice, confirmed: unconfirmed, note: One source gives 5 %; 10 % is from memory.}

  turns_ratio_measured: &ratio {title: "Turns ratio, measured", family: winding_test, unit: "", range: [0.001, 10000], part: winding}
  turns_ratio_nameplate: {<<: *ratio, title: Turns ratio from the nameplate, part: winding}
  turns_ratio:
    title: Turns-ratio error
    part: winding
    family: winding_test
    location: Winding
    unit: "%"
    range: [-50, 50]
    either_sign: true
    calculation: {kind: deviation_pct, of: [turns_ratio_measured], against: [turns_ratio_nameplate]}
    limits:
      - above: {abnormal: 0.5, unacceptable: 2}
        origin: &neta {source: neta, confirmed: one_source}
        model_labelled: [unacceptable]
  excitation_current:
    title: Excitation current
    part: winding
    family: winding_test
    location: Winding
    description: It has no limit of its own, and is judged against the other phases and the first test.
    unit: mA
    units: {A: 1000, µA: 0.001}
    range: [0, 100000]
    zero_means_untested: true
  winding_temperature:
    <<: &test_temperature {family: winding_test, unit: °C, range: [-50, 150]}
    title: Winding temperature during the test
    momentary: true
    limits: *hot_winding
  winding_resistance_a: &ohms {title: "Winding resistance, phase A", family: winding_test, unit: Ω, range: [0.000001, 10000], part: winding}
  winding_resistance_b: {<<: *ohms, title: "Winding resistance, phase B", part: winding}
  winding_resistance_c: {<<: *ohms, title: "Winding resistance, phase C", part: winding}
  winding_resistance_factory: {<<: *ohms, title: "Winding resistance at the factory, phase A", part: winding}
  winding_temperature_factory: {<<: *test_temperature, title: Temperature of the factory resistance, part: winding}
  winding_resistance:
    title: Winding resistance spread
    part: winding
    family: winding_test
    location: Winding
    description: The highest phase less the lowest, over their mean.
    unit: "%"
    range: [-100, 300]
    either_sign: true
    calculation: {kind: spread_pct, of: [winding_resistance_a, winding_resistance_b, winding_resistance_c]}
    limits:
      - above: {abnormal: 2, unacceptable: 10}
        origin: &neta_two {source: neta, confirmed: two_sources}
        model_labelled: [unacceptable]
  winding_resistance_change:
    title: Winding resistance change from factory
    part: winding
    family: winding_test
    unit: "%"
    range: [-100, 300]
    either_sign: true
    reports_as: winding_resistance
    calculation:
      kind: resistance_deviation_pct
      of: [winding_resistance_a, winding_temperature]
      against: [winding_resistance_factory, winding_temperature_factory]
      constants:
        - when: {conductor: [aluminium]}
          values: {zero_resistance_c: -225}
          origin: &c57_152 {source: ieee_c57_152, confirmed: unconfirmed}
        - {values: {zero_resistance_c: -234.5}, origin: *c57_152}
    limits:
      - above: {marginal: 2, abnormal: 5, unacceptable: 10}
        origin: {source: ieee_c57_152, confirmed: unconfirmed, note: "2 % is NETA's, from one source."}
        model_labelled: [unacceptable]
  winding_power_factor:
    title: Winding power factor
    part: winding
    family: winding_test
    location: Winding
    description: Corrected to 20 °C. Under 200 pF the test current is too small to give a power factor.
    unit: "%"
    range: [0, 30]
    not_graded_if: {winding_capacitance_measured: {below: 200}}
    limits:
      - when: {fluid: [mineral]}
        above: {marginal: 0.5, abnormal: 1, unacceptable: 3}
        origin: *neta_two
        model_labelled: [unacceptable]
      - when: {fluid: [natural_ester, sunflower_ester]}
        above: {abnormal: 1, unacceptable: 3}
        origin: *neta
        model_labelled: [unacceptable]
  insulation_resistance_measured:
    {title: "Insulation resistance, as measured", family: winding_test, unit: MΩ, range: [0, 100000000], part: winding}
  insulation_resistance:
    title: Insulation resistance at 20 °C
    part: winding
    family: winding_test
    location: Winding
    unit: MΩ
    range: [0, 100000000]
    group: insulation_dc
    calculation:
      kind: temperature_corrected
      of: [insulation_resistance_measured, winding_temperature]
      constants:
        - {values: {reference_c: 20, halving_k: 10}, origin: *neta}
    limits:
      - {when: {kv: {up_to: 0.6}}, below: {abnormal: 100, unacceptable: 5}, origin: *neta, model_labelled: [unacceptable]}
      - {when: {kv: {up_to: 5}}, below: {abnormal: 1000, unacceptable: 50}, origin: *neta, model_labelled: [unacceptable]}
      - {below: {abnormal: 5000, unacceptable: 250}, origin: *neta, model_labelled: [unacceptable]}
  polarization_index:
    title: Polarisation index
    part: winding
    family: winding_test
    location: Winding
    unit: ""
    range: [0.1, 30]
    group: insulation_dc
    limits:
      - {below: {abnormal: 1}, origin: {source: neta, confirmed: two_sources}}
  core_insulation_resistance:
    title: Core-to-earth resistance
    family: winding_test
    location: Core
    unit: MΩ
    range: [0, 100000000]
    limits:
      - {below: {marginal: 100, abnormal: 10}, origin: {source: field_practice, confirmed: one_source}}
  leakage_reactance:
    title: Leakage reactance change
    part: winding
    family: winding_test
    location: Winding
    unit: "%"
    range: [-100, 100]
    either_sign: true
    limits:
      - {above: {abnormal: 3}, origin: {source: neta, confirmed: two_sources}}
  dielectric_response: {title: Dielectric frequency response, family: winding_test, location: Oil and paper}
  tap_changer_manual_operation:
    {title: Tap changer operated by hand, family: winding_test, location: Linkage, words: {stiff: abnormal}}
  tap_contact_resistance: {title: Contact resistance across the taps, family: winding_test, location: Tap changer, part: winding}

  dp:
    title: Degree of polymerisation (DP)
    family: internal_inspection
    location: Winding paper
    unit: ""
    range: [50, 2000]
    zero_means_untested: true
    limits:
      - below: {marginal: 700, abnormal: 450, unacceptable: 250}
        origin: {source: inl_2014, confirmed: original}
