format: 1

sources:
  saleh_2022: Saleh and others, lifetime of transformer paper by multiple pre-exponential factors, 2022
  emsley_oils: Published Emsley-Heywood constants for kraft paper in mineral and vegetable oils
  oil_endurance: Published thermal endurance of an uninhibited mineral oil
  ding_wang: Ding and Wang, Cellulose 15, 2008
  rte_lifetimes: Weibull fit to RTE's transformer lifetimes (relife, Apache-2.0)

exams:
  compartment_ethylene_ratio:
    title: Ethylene over acetylene in the compartment
    family: compartment_gas
    location: Compartment oil
    description: Its usual value depends on the model, so it has no grade. A rise points to hot contacts.
    unit: ""
    calculation: {kind: ratio, of: [c2h4, c2h2], only_if: {c2h4: {from: 50}, c2h2: {from: 10}}}

rul_signatures:
  paper_life:
    title: Paper life
    label: Paper life
    asset_type: transformer
    component: winding_insulation
    model: paper_life
    headline: true
    origin: {source: model-labelled}
    describes_fault: winding_insulation.thermal_degradation
    alarm: &paper_alarm
      within_years: 5
      chance: &paper_risk {watch: 0.25, alert: 0.5}
      text: The paper may reach the end of its life within five years
      action: Confirm the paper's state with a new test, avoid overloads, and plan a replacement.
      if_untested: The paper is untested, and its age and load suggest that it may be near the end of its life.
    inputs:
      <<: &ratings
        cooling: {take: nameplate, of: cooling}
        top_oil_rise_k: {take: nameplate, of: top_oil_rise_k}
        hot_spot_gradient_k: {take: nameplate, of: hot_spot_gradient_k}
        loss_ratio: {take: nameplate, of: loss_ratio}
        oil_time_constant_h: {take: nameplate, of: oil_time_constant_h}
        winding_time_constant_h: {take: nameplate, of: winding_time_constant_h}
      age_years: &age {take: nameplate, of: age_years}
      paper: &paper {take: nameplate, of: paper}
      # An unknown fluid is treated as silicone is: no credit for the paper, and little trust in the furans.
      fluid: &fluid {take: nameplate, of: fluid, words: {sunflower_ester: natural_ester, other: silicone}}
      furfural_ppm: {take: results, of: furfural}
      furfural_years_ago: {take: years_ago, of: furfural}
      dp: {take: results, of: dp}
      dp_years_ago: {take: years_ago, of: dp}
      oil_treated_years_ago: {take: treatments}
      moisture_pct: {take: latest, of: water_in_paper}
      moisture_from_oil: {take: calculated, of: water_in_paper, optional: true}
      oxygen_ppm: {take: latest, of: o2}
      acid_number: {take: latest, of: acid_number}
      hot_spot_c: {take: duty, of: equivalent_hot_spot_c}
      hot_spot_sd_k: {take: duty, of: temperature_sd_k}
      hot_spot_years: {take: duty, of: logged_years}
      load_pu: {take: duty, of: equivalent_load_pu}
      ambient_c: {take: duty, of: mean_ambient_c}
    needs:
      age_years or furfural_ppm or dp: the year built, or a 2FAL or DP result
    calibrated_by: [ieee_thermal, emsley, ding_wang, oil_life]
    # Model-labelled. A rise is averaged over the year, so it is less than the fault gives at full load.
    # Where the series shows how much cooling is lost, that takes its place.
    fault_effects:
      radiator.lost_cooling: {hot_spot_rise_k: 8, remedy: cooling}
      radiator.blocked: {hot_spot_rise_k: 8, remedy: cooling}
      fan_motor.fails_to_operate: {hot_spot_rise_k: 8, remedy: cooling}
      fan_motor.stalled: {hot_spot_rise_k: 8, remedy: cooling}
      fan_motor.improper_rotation: {hot_spot_rise_k: 5, remedy: cooling}
      fan_motor.performance_degradation: {hot_spot_rise_k: 2, remedy: cooling}
      fan.structural_degradation: {hot_spot_rise_k: 2, remedy: cooling}
      oil_pump.improper_rotation: {hot_spot_rise_k: 8, remedy: cooling}
      oil_pump.cavitation: {hot_spot_rise_k: 3, remedy: cooling}
      winding_insulation.wet_paper: {rate_factor: 1.5, remedy: drying, unless_input: moisture_pct}
      oil.acidity: {rate_factor: 1.3, remedy: new_fluid, unless_input: acid_number}
      winding.overheated_metal: {rate_factor: 1.5}
      # Furans and DP show the ageing that is past, and are already counted. These show it going on.
      winding_insulation.thermal_degradation:
        rate_factor: 1.5
        supported_by: [co, co2_co_ratio, rogers_thermal, winding_overtemperature_time]

  chendong:
    title: Furans by Chendong's formula
    asset_type: transformer
    component: winding_insulation
    model: chendong
    origin: {source: inl_2014, confirmed: original}
    describes_fault: winding_insulation.thermal_degradation
    shorter_because: Its formula counts years at the rated temperature and ends at DP 423, long before DP 200.
    inputs:
      furfural_ppm: {take: latest, of: furfural}
      age_years: {take: age_at_latest, of: furfural}
      oil_treated: {take: treated_before, of: furfural}
      paper: *paper
      fluid: *fluid
    needs:
      furfural_ppm: a 2FAL result

  ieee_thermal:
    title: Thermal ageing by IEEE C57.91
    asset_type: transformer
    component: winding_insulation
    model: ieee_thermal
    origin: {source: inl_2014, confirmed: original}
    describes_fault: winding_insulation.thermal_degradation
    shorter_because: &at_rated_temperature >-
      It counts years at the rated temperature, which few units run at, and takes all the past to be like this duty.
    inputs: &loading
      <<: *ratings
      time_h: {take: duty, of: time_h}
      load_pu: {take: duty, of: load_pu}
      ambient_c: {take: duty, of: ambient_c}
      top_oil_c: {take: duty, of: top_oil_c}
      logged_hot_spot_c: {take: duty, of: logged_hot_spot_c}
      hot_spot_sd_k: {take: duty, of: logged_hot_spot_sd_k}
      age_years: *age
      paper: *paper
      fluid: *fluid
    needs:
      load_pu or logged_hot_spot_c: &load a series of load or temperature, or the typical load

  iec_thermal:
    title: Thermal ageing by IEC 60076-7
    asset_type: transformer
    component: winding_insulation
    model: iec_thermal
    origin: {source: iec_60076_7, confirmed: two_sources}
    describes_fault: winding_insulation.thermal_degradation
    shorter_because: *at_rated_temperature
    inputs: *loading
    needs:
      load_pu or logged_hot_spot_c: *load

  ekenstam:
    title: Ageing by water and oxygen
    asset_type: transformer
    component: winding_insulation
    model: ekenstam
    origin: {source: saleh_2022, confirmed: original}
    when: {fluid: [mineral], paper: [kraft, unknown]}
    describes_fault: winding_insulation.thermal_degradation
    shorter_because: >-
      It takes today's water, oxygen and temperature for the unit's whole past, and ignores the furans and DP. The
      paper life weighs the same chemistry against those tests, and is the one that the service life counts.
    parameters: {variant: per_mechanism, horizon_years: 50}
    inputs:
      <<: &hot_spot
        temperature_c: {take: duty, of: model_hot_spot_c}
        time_h: {take: duty, of: model_time_h}
        temperature_sd_k: {take: duty, of: temperature_sd_k}
        age_years: *age
      moisture_pct: {take: latest, of: water_in_paper}
      oxygen_ppm: {take: latest, of: o2}
    needs:
      temperature_c: *load
      moisture_pct: the water in the paper
      age_years: &year the year built

  emsley:
    title: Ageing at a falling rate (Emsley)
    asset_type: transformer
    component: winding_insulation
    model: emsley
    origin: {source: emsley_oils, confirmed: original, note: VO1 stands for every natural ester.}
    when: {fluid: [mineral, natural_ester, sunflower_ester]}
    describes_fault: winding_insulation.thermal_degradation
    shorter_because: &from_the_oven >-
      It applies laboratory ageing far below the temperatures tested, and ignores the unit's own furans and DP.
    parameters: {horizon_years: 50}
    inputs:
      <<: *hot_spot
      fluid:
        take: nameplate
        of: fluid
        # The last three serve a local fit based on this one, whose own constants then count.
        words: {natural_ester: vo1, sunflower_ester: vo1, synthetic_ester: vo1, silicone: mineral, other: mineral}
    needs:
      temperature_c: *load
      age_years: *year

  ding_wang:
    title: Loss of DP towards a plateau (Ding and Wang)
    asset_type: transformer
    component: winding_insulation
    model: ding_wang
    origin: {source: ding_wang, confirmed: unconfirmed}
    describes_fault: winding_insulation.thermal_degradation
    shorter_because: *from_the_oven
    parameters: {horizon_years: 50}
    inputs: *hot_spot
    needs:
      max_loss: constants from a laboratory fit
      temperature_c: *load
      age_years: *year

  furfural_path:
    title: Furans reaching 5 ppm
    asset_type: transformer
    component: winding_insulation
    model: general_path
    origin: {source: model-labelled, note: CNAIM takes 5 ppm as about DP 250.}
    when: {fluid: [mineral]}
    describes_fault: winding_insulation.thermal_degradation
    shorter_because: It extends the slope of scattered results. The paper life uses their level instead.
    parameters: {path: exponential, limit: 5, direction: rising, floor: 0.005}
    least_results: 5
    since_restart: true
    inputs:
      values: {take: results, of: furfural}
      time_years: {take: ages, of: furfural}
      now_years: *age
    needs:
      values: more 2FAL results
      now_years: *year

  oil_life:
    title: Thermal endurance of the oil
    asset_type: transformer
    component: oil
    model: oil_life
    origin: {source: oil_endurance, confirmed: original}
    when: {fluid: [mineral]}
    shorter_because: &oil_is_renewable Oil can be treated or replaced, so its life does not end the unit's.
    parameters: {horizon_years: 50}
    inputs:
      temperature_c: {take: duty, of: model_top_oil_c}
      time_h: {take: duty, of: model_time_h}
      temperature_sd_k: {take: duty, of: temperature_sd_k}
      age_years: {take: oil_age}
      resistivity_gohm_m: {take: results, of: oil_resistivity_90c, optional: true}
      resistivity_years_ago: {take: years_ago, of: oil_resistivity_90c, optional: true}
    needs:
      temperature_c: a load or top-oil series, or the typical load

  acid_trend:
    title: Acid number reaching its limit
    asset_type: transformer
    component: oil
    model: linear
    origin: {source: model-labelled}
    describes_fault: oil.acidity
    shorter_because: *oil_is_renewable
    parameters: {direction: rising, now_years: 0}
    least_results: 4
    since_restart: true
    inputs:
      values: {take: results, of: acid_number}
      time_years: {take: times, of: acid_number}
      limit: {take: limit, of: acid_number}
    needs:
      values: acid numbers from four dates
      limit: a limit for the acid number of this fluid

  # Each of these runs for every part by itself, and gives a life only where the results are worsening.
  bushing_power_factor_trend: &bushing_trend
    title: Bushing power factor
    asset_type: transformer
    component: bushing
    model: linear
    origin: {source: model-labelled}
    worsening: {least_change: 0.1}
    parameters: {direction: rising, now_years: 0, horizon_years: 30}
    least_results: 3
    inputs:
      values: {take: results, of: bushing_power_factor, optional: true}
      time_years: {take: times, of: bushing_power_factor, optional: true}
      limit: {take: limit, of: bushing_power_factor, optional: true}

  bushing_power_factor_ratio_trend:
    <<: *bushing_trend
    title: Bushing power factor over its nameplate
    worsening: {least_change: 0.35}
    inputs:
      values: {take: results, of: bushing_power_factor_ratio, optional: true}
      time_years: {take: times, of: bushing_power_factor_ratio, optional: true}
      limit: {take: limit, of: bushing_power_factor_ratio, optional: true}

  bushing_power_factor_drift:
    <<: *bushing_trend
    title: Bushing power factor against its first test
    worsening: {least_change: 35}
    inputs:
      values: {take: results, of: bushing_power_factor_since_first, optional: true}
      time_years: {take: times, of: bushing_power_factor_since_first, optional: true}
      limit: {take: limit, of: bushing_power_factor_since_first, optional: true}

  bushing_tan_delta_trend:
    <<: *bushing_trend
    title: Bushing tan delta
    worsening: {least_change: 0.1}
    inputs:
      values: {take: results, of: bushing_tan_delta, optional: true}
      time_years: {take: times, of: bushing_tan_delta, optional: true}
      limit: {take: limit, of: bushing_tan_delta, optional: true}

  bushing_tan_delta_drift:
    <<: *bushing_trend
    title: Bushing tan delta against its first test
    worsening: {least_change: 35}
    inputs:
      values: {take: results, of: bushing_tan_delta_since_first, optional: true}
      time_years: {take: times, of: bushing_tan_delta_since_first, optional: true}
      limit: {take: limit, of: bushing_tan_delta_since_first, optional: true}

  bushing_c1_trend:
    <<: *bushing_trend
    title: Bushing C1 against its nameplate
    worsening: {least_change: 1.5}
    inputs:
      values: {take: results, of: bushing_c1_capacitance, optional: true}
      time_years: {take: times, of: bushing_c1_capacitance, optional: true}
      limit: {take: limit, of: bushing_c1_capacitance, optional: true}

  bushing_c1_drift:
    <<: *bushing_trend
    title: Bushing C1 against its first test
    worsening: {least_change: 1.5}
    inputs:
      values: {take: results, of: bushing_c1_since_first, optional: true}
      time_years: {take: times, of: bushing_c1_since_first, optional: true}
      limit: {take: limit, of: bushing_c1_since_first, optional: true}

  tap_resistance_trend:
    title: Resistance above the neighbouring taps
    asset_type: transformer
    component: tap_changer
    model: linear
    origin: {source: model-labelled}
    worsening: {least_change: 2}
    parameters: {direction: rising, now_years: 0, horizon_years: 30}
    least_results: 3
    inputs:
      values: {take: results, of: tap_resistance_step, optional: true}
      time_years: {take: times, of: tap_resistance_step, optional: true}
      limit: {take: limit, of: tap_resistance_step, optional: true}

  # Switching makes both gases, and hot contacts only ethylene. The limit is from memory and unconfirmed.
  compartment_ratio_trend:
    title: Ethylene over acetylene
    asset_type: tap_changer
    component: compartment
    model: linear
    origin: {source: model-labelled}
    when: {switching: [arcing]}
    worsening: {least_change: 0.15, over_years: 5}
    parameters: {direction: rising, now_years: 0, horizon_years: 30, limit: 1}
    least_results: 4
    inputs:
      values: {take: results, of: compartment_ethylene_ratio, optional: true}
      time_years: {take: times, of: compartment_ethylene_ratio, optional: true}

  # The limit is the alert level of the gas standard `vacuum_compartment`.
  vacuum_ethylene_trend:
    title: Ethylene in a vacuum tap changer
    asset_type: tap_changer
    component: compartment
    model: linear
    origin: {source: model-labelled}
    when: {switching: [vacuum]}
    worsening: {least_change: 30, over_years: 5}
    parameters: {direction: rising, now_years: 0, horizon_years: 30, limit: 400}
    least_results: 4
    inputs:
      values: {take: results, of: c2h4, optional: true}
      time_years: {take: times, of: c2h4, optional: true}

  survival_by_age:
    title: Survival of transformers by age
    asset_type: transformer
    component: winding
    model: weibull
    origin: {source: rte_lifetimes, confirmed: one_source, note: The source does not say if its data are simulated.}
    parameters: {shape: 3.466, scale_years: 81.44, shape_ln_sd: 0.053, scale_ln_sd: 0.019, correlation: -0.53}
    inputs:
      age_years: *age
    needs:
      age_years: *year

# For local files that set the paper's alarm here, or that have a paper-life signature without one.
priority:
  paper_risk: *paper_risk
  paper_alarm: *paper_alarm
