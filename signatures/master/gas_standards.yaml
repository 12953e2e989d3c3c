format: 3

# A gas takes the grade of the worst table that it exceeds. Status 1 is all normal, 2 marginal, 3 anything worse.
gas:
  gases: [h2, ch4, c2h6, c2h4, c2h2, co, co2]
  combustible: [h2, ch4, c2h6, c2h4, c2h2, co]
  fault_gases: [h2, ch4, c2h6, c2h4, c2h2]
  air: [o2, n2]
  # When O₂/N₂ has crossed 0.2 and stays this near it, the columns for more air are used.
  air_ratio_flip: {from: 0.15, up_to: 0.25}
  # Model-labelled. Without O₂ and N₂, a tank that keeps air out takes the columns for little air.
  assumed_air_ratio: {sealed: 0.1, gas_blanket: 0.1, membrane: 0.1}

  # The standards make no allowance for the laboratory. Here a level at or under `noise_ppm` is never off normal,
  # and a rise counts only beyond `noise_ppm` plus `noise_fraction` of the earlier level.
  noise_origin: {source: model-labelled}
  noise_ppm: {h2: 10, ch4: 5, c2h6: 5, c2h4: 5, c2h2: 1, co: 25, co2: 100}
  noise_fraction: 0.15
  added_gas_days: 1100
  # An extreme rise is measured from the lowest result in this many days, however often the unit is sampled.
  extreme_rise_days: 90

  standards:
    vacuum_compartment:
      title: Levels for vacuum tap changers
      when: {kind: [tap_changer], switching: [vacuum]}
      levels:
        marginal:
          title: the usual level
          origin: &own_compartment {source: model-labelled, note: Bypass switches make some gas. No standard gives limits.}
          rows: [ppm: {ch4: 100, c2h4: 100, c2h2: 50}]
        abnormal:
          title: the alert level
          origin: *own_compartment
          rows: [ppm: {ch4: 400, c2h4: 400, c2h2: 300}]
        unacceptable:
          title: the extreme level
          origin: *own_compartment
          rows: [ppm: {c2h4: 5000, c2h2: 5000}]

    arcing_compartment:
      title: Duval's triangle 2 for tap changers
      when: {kind: [tap_changer]}
      status_from: duval_triangle_2

    ieee_c57_155:
      title: IEEE C57.155-2014
      when: {kind: [transformer], fluid: [natural_ester, sunflower_ester, synthetic_ester]}
      levels:
        marginal:
          title: the threshold
          origin: {source: ieee_c57_155, confirmed: two_sources}
          rows:
            - {when: &soybean {fluid: [natural_ester]}, title: soybean, ppm: {h2: 112, ch4: 20, c2h6: 232, c2h4: 18, c2h2: 1, co: 161}}
            - {when: &sunflower {fluid: [sunflower_ester]}, title: sunflower, ppm: {h2: 35, ch4: 25, c2h6: 58, c2h4: 16, c2h2: 0, co: 497}}
            - {title: synthetic, ppm: {h2: 64, ch4: 104, c2h6: 124, c2h4: 150, c2h2: 13, co: 1344}}
        abnormal:
          title: the alert level
          origin:
            source: model-labelled
            note: About three times the threshold. Soybean ester gives off ethane with no fault, so that has none.
          rows:
            - {when: *soybean, ppm: {h2: 340, ch4: 60, c2h4: 55, c2h2: 7, co: 600}}
            - {when: *sunflower, ppm: {h2: 105, ch4: 75, c2h6: 175, c2h4: 50, c2h2: 7, co: 1500}}
            - {ppm: {h2: 190, ch4: 310, c2h6: 370, c2h4: 450, c2h2: 30, co: 4000}}
        unacceptable: &extreme
          title: the extreme level
          origin:
            source: model-labelled
            note: IEEE C57.104-2019 names only ethane at 1000 ppm. The others follow its 2008 condition 4, with more room for ethylene.
          rows: [ppm: {h2: 1800, ch4: 1000, c2h4: 1000, c2h2: 35}]
      extreme_rise: &extreme_rise
        title: the rule for extreme rises
        origin: {source: ieee_c57_104_2019, confirmed: one_source, note: All but ethylene's figure are model-labelled.}
        rows: [ppm: {c2h4: 200, c2h2: 20, co: 1000}]
      # This standard has no test for a rise, so one is borrowed, without ethane.
      <<: &borrowed_rise
        confirm_within_days: 30
        delta:
          title: the rule for rises
          origin: {source: model-labelled, note: From Table 3 of IEEE C57.104-2019.}
          rows: [ppm: {h2: 40, ch4: 30, c2h4: 20, c2h2: 0, co: 250}]

    silicone:
      title: IEEE C57.146
      when: {kind: [transformer], fluid: [silicone]}
      levels:
        marginal:
          title: the threshold
          origin: {source: ieee_c57_146, confirmed: unconfirmed}
          rows: [ppm: {h2: 200, ch4: 100, c2h6: 30, c2h4: 30, c2h2: 1, co: 3000, co2: 30000}]
        abnormal:
          title: the alert level
          origin: {source: model-labelled, note: About three times the threshold.}
          rows: [ppm: {h2: 600, ch4: 300, c2h6: 90, c2h4: 90, c2h2: 7}]
        unacceptable: *extreme
      extreme_rise: *extreme_rise
      <<: *borrowed_rise

    ieee_2008:
      title: IEEE C57.104-2008
      when: {kind: [transformer], fluid: [mineral], gas_standard: [ieee_2008]}
      labels: [Condition 1, Condition 2, Condition 3, Condition 4]
      label_by_level: true
      extreme_rise: *extreme_rise
      <<: *borrowed_rise
      levels:
        marginal:
          title: condition 1
          origin: {source: ieee_c57_104_2008, confirmed: two_sources}
          rows: [ppm: {h2: 100, ch4: 120, c2h6: 65, c2h4: 50, c2h2: 1, co: 350, co2: 2500, tdcg: 720}]
        abnormal:
          title: condition 2
          origin: &upper_2008 {source: ieee_c57_104_2008, confirmed: two_sources, note: Acetylene and CO₂ have one source.}
          rows: [ppm: {h2: 700, ch4: 400, c2h6: 100, c2h4: 100, c2h2: 9, co: 570, co2: 4000, tdcg: 1920}]
        unacceptable:
          title: condition 3
          origin: *upper_2008
          rows: [ppm: {h2: 1800, ch4: 1000, c2h6: 150, c2h4: 200, c2h2: 35, co: 1400, co2: 10000, tdcg: 4630}]
      intervals:
        origin: {source: ieee_c57_104_2008, confirmed: unconfirmed}
        rows:
          - {level: 1, ppm_per_day: {below: 10}, days: 365}
          - {level: 1, ppm_per_day: {up_to: 30}, days: 91}
          - {level: 1, ppm_per_day: {above: 30}, days: 30}
          - {level: 2, ppm_per_day: {below: 10}, days: 91}
          - {level: 2, ppm_per_day: {up_to: 30}, days: 30}
          - {level: 2, ppm_per_day: {above: 30}, days: 30}
          - {level: 3, ppm_per_day: {below: 10}, days: 30}
          - {level: 3, ppm_per_day: {up_to: 30}, days: 7}
          - {level: 3, ppm_per_day: {above: 30}, days: 7}
          - {level: 4, ppm_per_day: {below: 10}, days: 7}
          - {level: 4, ppm_per_day: {up_to: 30}, days: 1}
          - {level: 4, ppm_per_day: {above: 30}, days: 1}

    # IEC gives a range of typical values and no status. Above the top of the range is marginal; a rate above the top
    # of its range, or a level of twice the top, is abnormal.
    iec:
      title: IEC 60599
      when: {kind: [transformer], fluid: [mineral], gas_standard: [iec]}
      labels: [Typical, Above typical, Well above typical]
      label_by_level: true
      extreme_rise:
        <<: *extreme_rise
        rows:
          - {when: {tap_changer_oil: [communicating]}, ppm: {c2h4: 200, co: 1000}}
          - {ppm: {c2h4: 200, c2h2: 20, co: 1000}}
      <<: *borrowed_rise
      levels:
        marginal:
          title: the typical range
          origin: {source: iec_60599, confirmed: two_sources}
          rows:
            - when: &communicating {tap_changer_oil: [communicating]}
              title: communicating tap changer
              ppm: {h2: 150, ch4: 130, c2h6: 90, c2h4: 280, c2h2: 280, co: 600, co2: 14000}
            - ppm: {h2: 150, ch4: 130, c2h6: 90, c2h4: 280, c2h2: 20, co: 600, co2: 14000}
        abnormal:
          title: twice the typical range
          origin: {source: model-labelled}
          rows:
            - {when: *communicating, ppm: {h2: 300, ch4: 260, c2h6: 180, c2h4: 560, c2h2: 560, co: 1200, co2: 28000}}
            - {ppm: {h2: 300, ch4: 260, c2h6: 180, c2h4: 560, c2h2: 40, co: 1200, co2: 28000}}
        unacceptable:
          title: the extreme level
          origin: {source: model-labelled}
          rows:
            - {when: *communicating, ppm: {h2: 1800, ch4: 1000, c2h6: 1000, c2h4: 1000, c2h2: 1000}}
            - {ppm: {h2: 1800, ch4: 1000, c2h6: 1000, c2h4: 1000, c2h2: 70}}
      rate:
        title: the typical rate
        origin: {source: iec_60599, confirmed: one_source, note: The window is model-labelled.}
        samples: [2, 6]
        span_months: [1, 24]
        grade: abnormal
        rows:
          - {when: *communicating, ppm: {h2: 132, ch4: 120, c2h6: 90, c2h4: 146, c2h2: 37, co: 1060, co2: 10000}}
          - {ppm: {h2: 132, ch4: 120, c2h6: 90, c2h4: 146, c2h2: 4, co: 1060, co2: 10000}}

    ieee_2019:
      title: IEEE C57.104-2019
      when: {kind: [transformer], fluid: [mineral]}
      confirm_within_days: 30
      levels:
        marginal:
          title: the usual level
          origin: &c57_104 {source: ieee_c57_104_2019, confirmed: two_sources}
          rows:
            - <<: &sealed_unknown {when: {o2_n2: {up_to: 0.2}, age_years: [unknown]}, title: "O₂/N₂ ≤ 0.2, age unknown"}
              ppm: {h2: 80, ch4: 90, c2h6: 90, c2h4: 50, c2h2: 1, co: 900, co2: 9000}
            - <<: &sealed_young {when: {o2_n2: {up_to: 0.2}, age_years: {below: 10}}, title: "O₂/N₂ ≤ 0.2, under 10 years"}
              ppm: {h2: 75, ch4: 45, c2h6: 30, c2h4: 20, c2h2: 1, co: 900, co2: 5000}
            - <<: &sealed_middle {when: {o2_n2: {up_to: 0.2}, age_years: {up_to: 30}}, title: "O₂/N₂ ≤ 0.2, 10 to 30 years"}
              ppm: {h2: 75, ch4: 90, c2h6: 90, c2h4: 50, c2h2: 1, co: 900, co2: 10000}
            - <<: &sealed_old {when: {o2_n2: {up_to: 0.2}, age_years: {above: 30}}, title: "O₂/N₂ ≤ 0.2, over 30 years"}
              ppm: {h2: 100, ch4: 110, c2h6: 150, c2h4: 90, c2h2: 1, co: 900, co2: 10000}
            - <<: &open_unknown {when: {age_years: [unknown]}, title: "O₂/N₂ > 0.2 or unknown, age unknown"}
              ppm: {h2: 40, ch4: 20, c2h6: 15, c2h4: 50, c2h2: 2, co: 500, co2: 5000}
            - <<: &open_young {when: {age_years: {below: 10}}, title: "O₂/N₂ > 0.2 or unknown, under 10 years"}
              ppm: {h2: 40, ch4: 20, c2h6: 15, c2h4: 25, c2h2: 2, co: 500, co2: 3500}
            - <<: &open_middle {when: {age_years: {up_to: 30}}, title: "O₂/N₂ > 0.2 or unknown, 10 to 30 years"}
              ppm: {h2: 40, ch4: 20, c2h6: 15, c2h4: 60, c2h2: 2, co: 500, co2: 5500}
            - <<: &open_old {when: {age_years: {above: 30}}, title: "O₂/N₂ > 0.2 or unknown, over 30 years"}
              ppm: {h2: 40, ch4: 20, c2h6: 15, c2h4: 60, c2h2: 2, co: 500, co2: 5500}
        abnormal:
          title: the high level
          origin: *c57_104
          rows:
            - {<<: *sealed_unknown, ppm: {h2: 200, ch4: 150, c2h6: 175, c2h4: 100, c2h2: 2, co: 1100, co2: 12500}}
            - {<<: *sealed_young, ppm: {h2: 200, ch4: 100, c2h6: 70, c2h4: 40, c2h2: 2, co: 1100, co2: 7000}}
            - {<<: *sealed_middle, ppm: {h2: 200, ch4: 150, c2h6: 175, c2h4: 95, c2h2: 2, co: 1100, co2: 14000}}
            - {<<: *sealed_old, ppm: {h2: 200, ch4: 200, c2h6: 250, c2h4: 175, c2h2: 4, co: 1100, co2: 14000}}
            - {<<: *open_unknown, ppm: {h2: 90, ch4: 50, c2h6: 40, c2h4: 100, c2h2: 7, co: 600, co2: 7000}}
            - {<<: *open_young, ppm: {h2: 90, ch4: 60, c2h6: 30, c2h4: 80, c2h2: 7, co: 600, co2: 5000}}
            - {<<: *open_middle, ppm: {h2: 90, ch4: 60, c2h6: 40, c2h4: 125, c2h2: 7, co: 600, co2: 8000}}
            - {<<: *open_old, ppm: {h2: 90, ch4: 30, c2h6: 40, c2h4: 125, c2h2: 7, co: 600, co2: 8000}}
        unacceptable:
          <<: *extreme
          rows: [ppm: {h2: 1800, ch4: 1000, c2h6: 1000, c2h4: 1000, c2h2: 35}]
      delta:
        title: the standard
        origin: *c57_104
        rows:
          - {when: {o2_n2: {up_to: 0.2}}, ppm: {h2: 40, ch4: 30, c2h6: 25, c2h4: 20, c2h2: 0, co: 250, co2: 2500}}
          - {ppm: {h2: 25, ch4: 10, c2h6: 7, c2h4: 20, c2h2: 0, co: 175, co2: 1750}}
      rate:
        title: the standard
        origin: *c57_104
        samples: [3, 6]
        span_months: [4, 24]
        grade: abnormal
        rows:
          - when: {o2_n2: {up_to: 0.2}, span_months: {below: 10}}
            ppm: {h2: 50, ch4: 15, c2h6: 15, c2h4: 10, c2h2: 0, co: 200, co2: 1750}
          - when: {o2_n2: {up_to: 0.2}}
            ppm: {h2: 20, ch4: 10, c2h6: 9, c2h4: 7, c2h2: 0, co: 100, co2: 1000}
          - when: {span_months: {below: 10}}
            ppm: {h2: 25, ch4: 4, c2h6: 3, c2h4: 7, c2h2: 0, co: 100, co2: 1000}
          - ppm: {h2: 10, ch4: 3, c2h6: 2, c2h4: 5, c2h2: 0, co: 80, co2: 800}
      extreme_rise: *extreme_rise
