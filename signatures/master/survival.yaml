format: 3

survival:
  transformer:
    origin: {source: model-labelled}
    lifetimes: survival_by_age
    # CIGRE found 1,159 failures in over 425,000 unit-years, and 964 in 167,459. Those include wear, so this is gloomy.
    random_rate_per_year: 0.003
    least_condition_factor: 0.5
    most_condition_factor: 5
    oil_record_years: 10
    oil_counts_fully_after_years: 3
    wear_out: {paper: paper_life}
    unconfirmed_rise:
      # 2FAL usually rises by 14 % a year: the slope of the ageing zones in Idaho National Laboratory's report.
      furfural:
        factor: 2
        factor_per_year: 1.14
        counts_up_to: 0.1
        caveat: The latest 2FAL is far above the earlier ones. It counts in full once a second sample confirms it, so retest soon.

    # The headline takes each of these repairs to be made within this time. A fault's hazard counts until then.
    mended_within_years: 1
    # No record of faults and their outcomes stands behind the hazards. They are set so that a fault at alert is several
    # times as dangerous as all else that ends a young unit's service.
    repairs:
      bushing:
        title: Replace the bushing
        mends: [bushing, bushing_test, bushing_oil, bushing_oil_level]
        hazard_per_year: {watch: 0.003, alert: 0.02}
      tap_changer:
        title: Overhaul the tap changer
        mends: [tap_changer, tap_drive]
        hazard_per_year: {watch: 0.002, alert: 0.015}
      inside_tank:
        title: Find and repair the fault inside the tank
        mends: [winding, winding_insulation, core, oil.arcing, oil.free_gas, tank.overpressure, winding_test, frequency_response]
        hazard_per_year: {watch: 0.002, alert: 0.02}
        ends_effects: [winding.overheated_metal, &hot_paper winding_insulation.thermal_degradation]
      cooling:
        title: Repair the cooling
        mends: [fan, fan_motor, radiator, oil_pump, oil_pump_motor, oil.too_hot, oil.hot_for_weeks, oil.mild_overheating,
                oil.thermal_degradation, operating_data]
        hazard_of_neglect_per_year: 0.002
        ends_effects: [cooling, *hot_paper]
      hot_paper:
        title: End the overheating of the paper
        ends_effects: [*hot_paper]
      fittings:
        title: Repair the seals, joints or fittings
        mends: [tank, connection, o2]
        hazard_per_year: {alert: 0.01}
        hazard_of_neglect_per_year: 0.001
        restores: [o2]
      oil:
        title: Dry or reclaim the oil
        kind: oil
        mends: [oil, winding_insulation.wet_paper, oil_quality, special_oil]
        hazard_of_neglect_per_year: 0.002
        ends_effects: [drying, new_fluid]
        restores: [water_in_paper, acid_number]
      other_fault:
        title: Find and repair the fault
        mends: [fault]
        hazard_per_year: {alert: 0.01}
      small_job:
        title: Do the upkeep
        mends: [upkeep, bushing.surface_or_tap_losses, core.magnetised, tank.spent_breather]
      retest:
        title: Verify the finished work
    beyond_repair: [winding_insulation.thermal_degradation, furans, dp, oil.stray_gassing]
    unverified_work: {repair: retest, hazard_share: 0.25}
    # New gas is counted in the steps of gassing.yaml: as a rule 2 ppm of acetylene, 25 of ethylene or 100 of hydrogen.
    gas_hazard:
      repair: inside_tank
      weights: {acetylene: 1, ethylene: 1, hydrogen: 0.5}
      new_gas_steps: [0.5, 1, 4, 16]
      hazard_per_year: [0, 0.005, 0.025, 0.05]
      least_hazard_per_year: {alert: 0.005, urgent: 0.005}
      scatters: 0.5
      fade_years: 1.5
      new_share_of_first_sample: 0.5

    disagreement_factor: 2
    while_urgent: No figure is given while the unit has an urgent fault. Paper in good condition does not mean that the unit is safe.
    while_alert: A suspected fault may end the unit's service sooner than this figure allows for.
    longer_because: Each covers one cause, and a unit leaves service by whichever comes first.
    shorter_because: It is the life of one part or one mechanism, and the service life does not count it.
