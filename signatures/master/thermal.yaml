format: 1

# What a logger's temperatures say of a unit. None of it has been tested against a real cooling fault.
thermal:
  cooling:
    origin: &own {source: model-labelled}
    exam: days_warmer_than_model
    least_excess_k: 5
    share_of_rise: 0.15
    times_the_scatter: 2
    # At light load the oil's rise is the core's loss and the sun, and it hardly needs its cooling.
    least_load_pu: 0.3
    heat_run_least_load_pu: 0.5
    # Low, so that a unit with a large core loss is not blamed for being warm at light load.
    heat_run_loss_ratio: 3
  loading:
    origin: *own
    water_exam: water_in_paper
    wet_faults: [winding_insulation.wet_paper]
    wet_paper_pct: 4
    fan_faults: [fan_motor.fails_to_operate, fan_motor.stalled, fan_motor.improper_rotation]

nameplate:
  mva_fans_off: {title: Rating with the fans off, unit: MVA, range: [0.001, 3000]}
  mva_first_fans: {title: Rating with the first of two fan stages, unit: MVA, range: [0.001, 3000]}
  fans_on_c: {title: Top oil at which the fans start, unit: °C, range: [20, 120]}
  fans_off_c: {title: Top oil at which the fans stop, unit: °C, range: [10, 120]}
  mv_mva: {title: Rating of the middle winding, unit: MVA, range: [0.001, 3000]}
  lv_mva: {title: Rating of the third winding, unit: MVA, range: [0.001, 3000]}
  no_load_loss_kw: {title: No-load loss, unit: kW, units: &watts {W: 0.001}, range: [0.001, 2000]}
  hv_mv_loss_kw: {title: HV to MV load loss, unit: kW, units: *watts, range: [0.001, 10000]}
  hv_lv_loss_kw: {title: HV to LV load loss, unit: kW, units: *watts, range: [0.001, 10000]}
  mv_lv_loss_kw: {title: MV to LV load loss, unit: kW, units: *watts, range: [0.001, 10000]}
  total_loss_kw: {title: Total loss in the heat run, unit: kW, units: *watts, range: [0.001, 12000]}
  mv_gradient_k: {title: Rated hot-spot gradient of the middle winding, unit: K, range: [1, 80]}
  lv_gradient_k: {title: Rated hot-spot gradient of the third winding, unit: K, range: [1, 80]}

exams:
  sustained_top_oil:
    title: Monthly mean of the top oil
    family: operating_data
    location: Oil
    description: The mean of the measured top oil over the last 30 days.
    unit: °C
    range: [-60, 180]
    momentary: true
    from_series: {measure: mean, temperature: top_oil, measured_only: true, window_days: 30, origin: *own}
    limits:
      - {when: {fluid: [mineral]}, above: {marginal: 85, abnormal: 90, unacceptable: 105}, origin: *own}
      - {above: {marginal: 100, abnormal: 105, unacceptable: 120}, origin: *own}
  sustained_hot_spot:
    title: Monthly mean of the hot spot
    family: operating_data
    location: Winding
    description: The mean over the last 30 days of the hot spot, measured or worked out from measured top oil and load.
    unit: °C
    range: [-60, 300]
    momentary: true
    from_series: {measure: mean, temperature: hot_spot, measured_only: true, window_days: 30, origin: *own}
    limits:
      - {when: {fluid: [mineral]}, above: {marginal: 110, abnormal: 120, unacceptable: 140}, origin: *own}
      - {above: {marginal: 120, abnormal: 130, unacceptable: 160}, origin: *own}
  winding_emergency_time:
    title: Time with the hot spot beyond its emergency limit
    family: operating_data
    location: Winding
    description: Hours above 140 °C in the last 30 days, measured or worked out from measured top oil and load.
    unit: h
    range: [0, 100000]
    momentary: true
    valid_days: 90
    from_series:
      temperature: hot_spot
      above_c: 140
      measured_only: true
      window_days: 30
      origin: {source: iec_60076_7, confirmed: two_sources}
    limits:
      - {when: {fluid: [mineral]}, above: {abnormal: 1}, origin: *own}
  days_warmer_than_model:
    title: Days with the oil warmer than its load explains
    family: operating_data
    location: Radiator
    description: Of the last seven days, those on which the top oil was well above the unit's own thermal model.
    unit: ""
    range: [0, 7]
    momentary: true
    from_series: {measure: days_above_model, temperature: top_oil, window_days: 7, origin: *own}
    limits:
      - {above: {abnormal: 4}, origin: *own}
  days_top_oil_stuck:
    title: Days for which the top-oil sensor has been stuck
    family: operating_data
    location: Oil
    description: For how long, up to a year, the logged top oil has held one value when it should have moved.
    unit: ""
    range: [0, 365]
    momentary: true
    from_series: {measure: days_stuck, temperature: top_oil, window_days: 365, origin: *own}
    limits:
      - {above: {abnormal: 0}, origin: *own}

faults:
  oil.hot_for_weeks:
    title: Running hot for weeks
    severity: medium
    description: The mean temperature has been near the loading guide's limit for peaks, which wears out paper and oil.
    action: Check the cooling and the sensor, and lower the load if the temperature is real.
    origin: *own
    features:
      sustained_top_oil: {value: marginal, effectiveness: very_high}
      sustained_hot_spot: {value: marginal, effectiveness: very_high}

  radiator.lost_cooling:
    title: Cooling has become weaker
    severity: medium
    description: The oil is warmer than the load and the weather explain. A fan, a pump or a radiator may be the cause.
    action: Check the fans, pumps, valves and radiators, and the top-oil sensor. Avoid overloads until the cause is found.
    origin: *own
    # It stands for every cause that has not been found yet, so it is likelier than any one of them.
    prior: 0.15
    features:
      days_warmer_than_model: {value: abnormal, effectiveness: very_high}

  oil.too_hot:
    features:
      sustained_hot_spot: {value: abnormal, effectiveness: very_high}
      winding_emergency_time: {value: abnormal, effectiveness: very_high}
  radiator.blocked: &warms_the_oil
    features:
      days_warmer_than_model: {value: abnormal, effectiveness: medium, model_labelled: true}
  fan_motor.fails_to_operate: *warms_the_oil
  fan_motor.stalled: *warms_the_oil
  fan_motor.improper_rotation: &may_warm_the_oil
    features:
      days_warmer_than_model: {value: abnormal, effectiveness: low, model_labelled: true}
  oil_pump.improper_rotation: *may_warm_the_oil
  oil_pump.cavitation: *may_warm_the_oil

decision:
  rules:
    logged_heat:
      title: The logger shows lost cooling or lasting heat
      about: each_finding
      when: {finding: [days_warmer_than_model, sustained_top_oil], finding.grade: &bad [abnormal, unacceptable]}
      condition: watch
      instructions: [no_overload]
    stuck_top_oil_sensor:
      title: The top-oil sensor is stuck
      about: each_finding
      when: {finding: [days_top_oil_stuck], finding.grade: *bad}
      condition: watch
      instructions: [no_overload]
      verdict: The top-oil sensor is stuck
      action: Repair the sensor. Until then, read the oil's temperature on site at peak load.
      certainty: moderate
      certainty_reason: The reading has not moved, so lost cooling or overheating would go unseen.
      next_exams: [thermography]
    logged_hot_spot:
      title: The logged hot spot is above the loading guide's limit
      about: each_finding
      when: {finding: [sustained_hot_spot, winding_emergency_time], finding.grade: *bad}
      condition: alert
      instructions: [reduce_load]

intake:
  fields:
    load: &high_voltage_side {aliases: [HV load, load HV]}
    load_a: *high_voltage_side
    load_mva: *high_voltage_side
    fan_stage:
      title: Fan stage
      unit: ""
      range: [0, 100]
      aliases: [fans on, fan on, cooling stage, cooler stage, fan group, fan groups on]
    mv_load: {title: Load of the middle winding, unit: pu, range: [-3, 3], aliases: [load MV]}
    lv_load: {title: Load of the third winding, unit: pu, range: [-3, 3], aliases: [load LV, tertiary load]}
    mv_load_mva: {title: Power in the middle winding, unit: MVA, range: [-6000, 6000], aliases: [MV load, load MV]}
    lv_load_mva: {title: Power in the third winding, unit: MVA, range: [-6000, 6000], aliases: [LV load, load LV, tertiary load]}
  words:
    fan_stages: {"off": 0, "false": 0, "no": 0, stopped: 0, onan: 0, "on": 1, "true": 1, "yes": 1, running: 1, onaf: 1}
