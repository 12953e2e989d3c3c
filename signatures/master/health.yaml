format: 1

# CNAIM's oil limits are for mineral oil and IEC 60156 breakdown, so other fluids and methods are left out of the score.
health:
  origin: {source: cnaim, confirmed: original}
  tests_when: {fluid: [mineral]}
  oil_tests: 3
  new_score: 0.5
  end_of_life_score: 5.5
  score_cap: 10
  forecast_cap: 15
  failure_c: 1.087
  failure_floor_score: 4
  factor_divider: 1.5
  location:
    coast_km: {up_to: [1, 5, 10, 20], values: [1.35, 1.1, 1.05, 1, 0.9]}
    altitude_m: {up_to: [100, 200, 300], values: [0.9, 1, 1.05, 1.1]}
    corrosion_category: {up_to: [1, 2, 3, 4], values: [0.9, 0.95, 1, 1.1, 1.25]}
  location_increment: 0.05
  indoor_floor: 0.9
  indoor_share: 0.25
  gas_collar_divider: 220
  furan_factor: {up_to: [4, 5, 6, 7], values: [1, 1.1, 1.25, 1.4, 1.6]}
  furan_collar: [2.33, 0.68]
  ageing_reduction: [2, 5.5, 1.5]
  bands: {HI1: 0.5, HI2: 3, HI3: 5.5, HI4: 6.5, HI5: 8}

  classes:
    tap_changer:
      title: tap changer
      when: {kind: [tap_changer]}
      normal_life: [years: 60]
      failure_k: 0.000454
      duty:
        taps_per_day: {up_to: [7, 14, 28], values: [0.9, 1, 1.2, 1.3]}

    hv:
      title: 6.6 to 20 kV
      when: {kind: [transformer], kv: {up_to: 30}}
      normal_life: [years: 60]
      failure_k: 0.000078
      duty:
        utilisation_pct: {up_to: [50, 70, 100], values: [0.9, 0.95, 1, 1.4]}
      oil:
        water: &water {weight: 80, up_to: [15, 30, 40, 50], values: [0, 2, 4, 8, 10]}
        acid_number: {weight: 125, up_to: [0.15, 0.3, 0.5], values: [2, 4, 8, 10]}
        breakdown_voltage: &breakdown {weight: 80, up_to: [30, 40, 50], values: [10, 4, 2, 0]}
        breakdown_iec60156: *breakdown
      oil_factor: {up_to: [250, 500, 1000], values: [1, 1.1, 1.2, 1.4]}
      oil_collar: &oil_collar {up_to: [1000], values: [0.5, 5.5]}
      gas: &gas
        h2: {weight: 50, up_to: [20, 40, 100, 200], values: [0, 2, 4, 10, 16]}
        ch4: &hydrocarbon {weight: 30, up_to: [10, 20, 50, 150], values: [0, 2, 4, 10, 16]}
        c2h4: *hydrocarbon
        c2h6: *hydrocarbon
        c2h2: {weight: 120, up_to: [1, 5, 20, 100], values: [0, 2, 4, 8, 10]}
      furan_exam: furfural

    ehv:
      <<: &grid
        normal_life:
          - {when: {year: {below: 1980}}, years: 60}
          - {years: 50}
        failure_k: 0.000454
        duty:
          utilisation_pct: {up_to: [50, 70, 100], values: [1, 1.05, 1.1, 1.4]}
        oil_factor: {up_to: [50, 200, 500, 1000], values: [0.9, 1, 1.05, 1.1, 1.2]}
        oil_collar: *oil_collar
        gas: *gas
        gas_change_factor: {up_to: [-5, 5, 25, 100], values: [0.9, 1, 1.1, 1.2, 1.5]}
        furan_exam: furfural
      title: 33 and 66 kV
      when: {kind: [transformer], kv: {up_to: 100}}
      oil:
        water: *water
        acid_number: {weight: 125, up_to: [0.1, 0.15, 0.3, 0.4], values: [0, 2, 4, 8, 10]}
        breakdown_voltage: *breakdown
        breakdown_iec60156: *breakdown

    kv_132:
      <<: *grid
      title: 132 kV
      when: {kind: [transformer]}
      oil:
        water: {weight: 80, up_to: [15, 20, 30, 40], values: [0, 2, 4, 8, 10]}
        acid_number: {weight: 125, up_to: [0.05, 0.1, 0.2, 0.3], values: [0, 2, 4, 8, 10]}
        breakdown_voltage: &breakdown_132 {weight: 80, up_to: [40, 50, 60], values: [10, 4, 2, 0]}
        breakdown_iec60156: *breakdown_132
