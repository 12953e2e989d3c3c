format: 3

families:
  oil_quality: {title: Oil quality, kind: upkeep, form: oil_sample, source: laboratory, cost: 2, valid_days: 1096}
  furans: {title: Furans, form: oil_sample, source: laboratory, cost: 3, valid_days: 1096}
  special_oil: {title: Further oil tests, kind: upkeep, form: oil_sample, source: laboratory, cost: 4, valid_days: 2192}

# IEEE gives one limit, taken as abnormal. IEC's "fair" is marginal and its "poor" abnormal. IEC's "good" is
# strict, so a value on that line is marginal.
exams:
  oil_temperature:
    title: Oil temperature at sampling
    family: oil_quality
    location: Oil
    unit: °C
    range: [-50, 150]
    momentary: true
    limits:
      - when: {fluid: [mineral]}
        above: {abnormal: 105, unacceptable: 115}
        origin: {source: iec_60076_7, confirmed: two_sources, note: The limits of top oil.}

  water:
    title: Water in oil
    family: oil_quality
    location: Oil
    unit: ppm
    range: [0, 20000]
    group: moisture
    # Model-labelled. Paper wets and dries over years, while ln(result / previous result) scatters by 0.56 in one
    # utility's fleet. Three times the earlier results is two such deviations.
    pooling: &slow_and_scattered {results: 3, within_days: 1650, stands_alone_factor: 3}
    # Model-labelled too. One result near the limit neither opens the work on the oil nor closes it.
    upkeep: &upkeep {clearly_bad_factor: 1.5, jump_factor: 3, within_days: 1650}
    limits:
      - when: {kind: [tap_changer], fluid: [mineral]}
        above: {marginal: 40}
        origin: &c57_106_tap_changer {source: ieee_c57_106, confirmed: unconfirmed, note: The mildest tap-changer class.}
      - when: &ieee_low {fluid: [mineral], oil_standard: [ieee], kv: {up_to: 69}}
        above: {abnormal: 35, unacceptable: 105}
        origin: &c57_106 {source: ieee_c57_106, confirmed: two_sources}
        model_labelled: [unacceptable]
      - when: &ieee_middle {fluid: [mineral], oil_standard: [ieee], kv: {below: 230}}
        above: {abnormal: 25, unacceptable: 75}
        origin: *c57_106
        model_labelled: [unacceptable]
      - when: &ieee {fluid: [mineral], oil_standard: [ieee]}
        above: {abnormal: 20, unacceptable: 60}
        origin: *c57_106
        model_labelled: [unacceptable]
      - when: &iec_c {fluid: [mineral], kv: {up_to: 72.5}}
        above: {marginal: 30, abnormal: 40, unacceptable: 120}
        origin: &iec_60422 {source: iec_60422, confirmed: two_sources}
        on_the_line: [marginal]
        model_labelled: [unacceptable]
      - when: &iec_b {fluid: [mineral], kv: {up_to: 170}}
        above: {marginal: 20, abnormal: 30, unacceptable: 90}
        origin: *iec_60422
        on_the_line: [marginal]
        model_labelled: [unacceptable]
      - when: &mineral {fluid: [mineral]}
        above: {marginal: 15, abnormal: 20, unacceptable: 60}
        origin: *iec_60422
        on_the_line: [marginal]
        model_labelled: [unacceptable]
      - when: &ester_ieee_low {fluid: &esters [natural_ester, sunflower_ester], oil_standard: [ieee], kv: {up_to: 69}}
        above: {abnormal: 450, unacceptable: 1350}
        origin: &c57_147 {source: ieee_c57_147, confirmed: one_source}
        model_labelled: [unacceptable]
      - when: &ester_ieee_middle {fluid: *esters, oil_standard: [ieee], kv: {below: 230}}
        above: {abnormal: 350, unacceptable: 1050}
        origin: *c57_147
        model_labelled: [unacceptable]
      - when: &ester_ieee {fluid: *esters, oil_standard: [ieee]}
        above: {abnormal: 200, unacceptable: 600}
        origin: *c57_147
        model_labelled: [unacceptable]
      - when: &ester_iec_c {fluid: *esters, kv: {up_to: 72.5}}
        above: {marginal: 200, abnormal: 400, unacceptable: 1200}
        origin: &iec_62975 {source: iec_62975, confirmed: one_source}
        on_the_line: [marginal]
        model_labelled: [unacceptable]
      - when: &ester_iec_b {fluid: *esters, kv: {up_to: 170}}
        above: {marginal: 150, abnormal: 350, unacceptable: 1050}
        origin: *iec_62975
        on_the_line: [marginal]
        model_labelled: [unacceptable]
      - when: &ester {fluid: *esters}
        above: {marginal: 100, abnormal: 300, unacceptable: 900}
        origin: *iec_62975
        on_the_line: [marginal]
        model_labelled: [unacceptable]

  relative_saturation:
    title: Relative water saturation
    family: oil_quality
    location: Oil
    unit: "%"
    range: [0, 1000]
    group: moisture
    calculation:
      kind: relative_saturation_pct
      of: [water, oil_temperature]
      constants: &solubility
        - when: *mineral
          values: {solubility_a: 7.0895, solubility_b: 1567}
          origin: {source: solubility, confirmed: two_sources}
        - when: *ester
          values: {solubility_a: 5.3318, solubility_b: 684}
          origin: &solubility_recalled {source: solubility, confirmed: unconfirmed}
        - when: {fluid: [synthetic_ester]}
          values: {solubility_a: 5.6614, solubility_b: 695.74}
          origin: *solubility_recalled
        - when: {fluid: [silicone]}
          values: {solubility_a: 6.2906, solubility_b: 1187}
          origin: *solubility_recalled
    limits:
      - when: {oil_standard: [iec]}
        above: {marginal: 10, abnormal: 20}
        origin: {source: iec_60422, confirmed: one_source, note: From an informative annex.}
      - above: {marginal: 75, abnormal: 100}
        origin: {source: model-labelled, note: Above 100 % there is free water.}

  water_in_paper:
    title: Water in paper
    family: oil_quality
    location: Winding
    description: Measured on paper, or by dielectric response.
    unit: "%"
    range: [0, 15]
    group: moisture
    limits:
      - above: {marginal: 2, abnormal: 3, unacceptable: 4.5}
        origin: &paper_classes {source: neta, confirmed: one_source, note: The source calls these classes unverified.}
  water_in_paper_estimate:
    title: Water in paper, estimated from the oil
    family: oil_quality
    location: Winding
    description: >-
      By Fessler's equilibrium (second-hand, one source). It needs a steady temperature and overstates in aged oil, so
      it is withheld below 40 °C, and counts only from the next class up.
    unit: "%"
    range: [0, 15]
    reports_as: water_in_paper
    pooling: *slow_and_scattered
    calculation:
      kind: water_in_paper_pct
      of: [water, oil_temperature]
      only_if: {oil_temperature: {from: 40}}
      constants: *solubility
    limits:
      - above: {abnormal: 4.5}
        origin: {source: model-labelled, note: Measured paper is wet from 3 % and very wet from 4.5 %.}

  breakdown_voltage:
    title: Breakdown voltage
    family: oil_quality
    location: Oil
    description: >-
      With no method stated. The methods cannot be compared, so a value is abnormal only if it fails by most of them;
      give the method for a sharper answer.
    unit: kV
    range: [0, 130]
    zero_means_untested: true
    any_method_replaces: true
    # Model-labelled. A little dirt in the bottle lowers the result, which scatters as widely as water does.
    pooling: &spoilt_by_dirt {<<: *slow_and_scattered, good_result_stands: true, unacceptable_at_least: abnormal}
    upkeep: *upkeep
    limits:
      - when: {kind: [tap_changer]}
        below: {marginal: 20}
        origin: &any_method {source: model-labelled, note: The test method was not stated.}
      - when: {oil_standard: [iec], kv: {up_to: 72.5}}
        below: &iec_kv_c {marginal: 40, abnormal: 30, unacceptable: 15}
        origin: &taken_as_iec {source: model-labelled, note: The test method was taken to be IEC 60156.}
      - when: {oil_standard: [iec], kv: {up_to: 170}}
        below: &iec_kv_b {marginal: 50, abnormal: 40, unacceptable: 20}
        origin: *taken_as_iec
      - {when: {oil_standard: [iec]}, below: &iec_kv_a {marginal: 60, abnormal: 50, unacceptable: 25}, origin: *taken_as_iec}
      - {when: {kv: {up_to: 69}}, below: {marginal: 40, abnormal: 30, unacceptable: 15}, origin: *any_method}
      - {when: {kv: {below: 230}}, below: {marginal: 47, abnormal: 30, unacceptable: 18}, origin: *any_method}
      - {below: {marginal: 50, abnormal: 30, unacceptable: 20}, origin: *any_method}
  breakdown_d1816_1mm:
    <<: &breakdown
      family: oil_quality
      location: Oil
      unit: kV
      range: [0, 130]
      zero_means_untested: true
      reports_as: breakdown_voltage
      pooling: *spoilt_by_dirt
      upkeep: *upkeep
    title: Breakdown voltage, ASTM D1816 1 mm
    limits:
      - {when: {kind: [tap_changer]}, below: {marginal: 20}, origin: *c57_106_tap_changer}
      - when: {fluid: [mineral], kv: {up_to: 69}}
        below: {abnormal: 23, unacceptable: 11.5}
        <<: &c57_106_breakdown
          origin: {source: ieee_c57_106, confirmed: one_source, note: "The gap is from memory, unconfirmed."}
          model_labelled: [unacceptable]
      - {when: {fluid: [mineral], kv: {below: 230}}, below: {abnormal: 28, unacceptable: 14}, <<: *c57_106_breakdown}
      - {when: *mineral, below: {abnormal: 30, unacceptable: 15}, <<: *c57_106_breakdown}
      - below: {abnormal: 23, unacceptable: 11.5}
        origin: &other_fluid {source: model-labelled, note: The lowest limit for mineral oil.}
  breakdown_d1816_2mm:
    <<: *breakdown
    title: Breakdown voltage, ASTM D1816 2 mm
    limits:
      - {when: {kind: [tap_changer]}, below: {marginal: 27}, origin: *c57_106_tap_changer}
      - {when: {fluid: [mineral], kv: {up_to: 69}}, below: {abnormal: 40, unacceptable: 20}, <<: *c57_106_breakdown}
      - {when: {fluid: [mineral], kv: {below: 230}}, below: {abnormal: 47, unacceptable: 23.5}, <<: *c57_106_breakdown}
      - {when: *mineral, below: {abnormal: 50, unacceptable: 25}, <<: *c57_106_breakdown}
      - when: {fluid: *esters, kv: {up_to: 69}}
        below: {abnormal: 40, unacceptable: 20}
        <<: &c57_147_breakdown
          origin: {source: ieee_c57_147, confirmed: one_source, note: "The gap is from memory, unconfirmed."}
          model_labelled: [unacceptable]
      - {when: {fluid: *esters, kv: {below: 230}}, below: {abnormal: 47, unacceptable: 23.5}, <<: *c57_147_breakdown}
      - {when: *ester, below: {abnormal: 50, unacceptable: 25}, <<: *c57_147_breakdown}
      - {below: {abnormal: 40, unacceptable: 20}, origin: *other_fluid}
  breakdown_d877:
    <<: *breakdown
    title: Breakdown voltage, ASTM D877
    limits:
      - when: {kind: [tap_changer]}
        below: {marginal: 25}
        origin: &d877 {source: field_practice, confirmed: one_source, note: Another source gives 26 kV.}
      - {below: {abnormal: 25, unacceptable: 12.5}, origin: *d877, model_labelled: [unacceptable]}
  breakdown_iec60156:
    <<: *breakdown
    title: Breakdown voltage, IEC 60156
    limits:
      - {when: {kind: [tap_changer]}, below: {marginal: 30}, origin: {source: model-labelled}}
      - when: *iec_c
        below: *iec_kv_c
        <<: &iec_breakdown {origin: *iec_60422, on_the_line: [marginal], model_labelled: [unacceptable]}
      - {when: *iec_b, below: *iec_kv_b, <<: *iec_breakdown}
      - {when: *mineral, below: *iec_kv_a, <<: *iec_breakdown}
      - {when: *ester_iec_c, below: *iec_kv_c, <<: *iec_breakdown, origin: *iec_62975}
      - {when: *ester_iec_b, below: *iec_kv_b, <<: *iec_breakdown, origin: *iec_62975}
      - {when: *ester, below: *iec_kv_a, <<: *iec_breakdown, origin: *iec_62975}
      - {below: {abnormal: 30, unacceptable: 15}, origin: *other_fluid}

  acid_number:
    title: Acid number
    family: oil_quality
    location: Oil
    unit: mg KOH/g
    range: [0, 20]
    upkeep: *upkeep
    limits:
      - {when: *ieee_low, above: {abnormal: 0.20}, origin: *c57_106}
      - {when: *ieee_middle, above: {abnormal: 0.15}, origin: *c57_106}
      - {when: *ieee, above: {abnormal: 0.10}, origin: *c57_106}
      - {when: *iec_c, above: {marginal: 0.15, abnormal: 0.30}, origin: *iec_60422, on_the_line: [marginal]}
      - {when: *iec_b, above: {marginal: 0.10, abnormal: 0.20}, origin: *iec_60422, on_the_line: [marginal]}
      - {when: *mineral, above: {marginal: 0.10, abnormal: 0.15}, origin: *iec_60422, on_the_line: [marginal]}
      - {when: *ester_ieee_low, above: {abnormal: 0.5}, origin: *c57_147}
      - {when: *ester_ieee, above: {abnormal: 0.3}, origin: *c57_147}
      - {when: *ester, above: {marginal: 0.3, abnormal: 0.5}, origin: *iec_62975, on_the_line: [marginal]}

  interfacial_tension:
    title: Interfacial tension
    family: oil_quality
    location: Oil
    unit: mN/m
    range: [5, 75]
    zero_means_untested: true
    # Model-labelled. It falls over years as the oil oxidises, and scatters by 0.14.
    pooling: {<<: *slow_and_scattered, stands_alone_factor: 1.3}
    upkeep: {<<: *upkeep, clearly_bad_factor: 1.2}
    limits:
      - {when: *ieee_low, below: {abnormal: 25}, origin: *c57_106}
      - {when: *ieee_middle, below: {abnormal: 30}, origin: *c57_106}
      - {when: *ieee, below: {abnormal: 32}, origin: *c57_106}
      - when: {fluid: [mineral], inhibited: [inhibited]}
        below: {marginal: 28, abnormal: 22}
        origin: &iec_60422_one {source: iec_60422, confirmed: one_source}
        on_the_line: [marginal]
      - {when: *mineral, below: {marginal: 25, abnormal: 20}, origin: *iec_60422, on_the_line: [marginal]}
      - {when: *ester_ieee_low, below: {abnormal: 10}, origin: *c57_147}
      - {when: *ester_ieee_middle, below: {abnormal: 12}, origin: *c57_147}
      - {when: *ester_ieee, below: {abnormal: 14}, origin: *c57_147}
      - {when: *ester, below: {marginal: 20, abnormal: 14}, origin: *iec_62975, on_the_line: [marginal]}

  oil_power_factor:
    title: Oil power factor at 25 °C
    family: oil_quality
    location: Oil
    unit: "%"
    range: [0, 100]
    limits:
      - {when: *mineral, above: {abnormal: 0.5}, origin: *c57_106}
      - when: *ester
        above: {abnormal: 3}
        origin: {source: ieee_c57_147, confirmed: one_source, note: Another source gives 0.5 %.}
  oil_power_factor_100c:
    title: Oil power factor at 100 °C
    family: oil_quality
    location: Oil
    unit: "%"
    range: [0, 100]
    reports_as: oil_power_factor
    limits:
      - {when: *mineral, above: {abnormal: 5}, origin: *c57_106}
  oil_dissipation_factor_90c:
    title: Oil dissipation factor at 90 °C
    family: oil_quality
    location: Oil
    description: "A fraction: 0.10 is 10 %."
    unit: ""
    range: [0, 10]
    reports_as: oil_power_factor
    limits:
      - {when: *iec_b, above: {marginal: 0.10, abnormal: 0.50}, origin: *iec_60422, on_the_line: [marginal]}
      - {when: *mineral, above: {marginal: 0.10, abnormal: 0.20}, origin: *iec_60422, on_the_line: [marginal]}
      - {when: *ester_iec_b, above: {marginal: 0.15, abnormal: 0.50}, origin: *iec_62975, on_the_line: [marginal]}
      - {when: *ester, above: {marginal: 0.15, abnormal: 0.30}, origin: *iec_62975, on_the_line: [marginal]}
  oil_resistivity_90c:
    title: Oil resistivity at 90 °C
    family: special_oil
    location: Oil
    unit: GΩ·m
    range: [0, 100000]
    zero_means_untested: true
    reports_as: oil_power_factor
    limits:
      - {when: *iec_b, below: {marginal: 3, abnormal: 0.2}, origin: *iec_60422_one, on_the_line: [marginal]}
      - {when: *mineral, below: {marginal: 10, abnormal: 3}, origin: *iec_60422_one, on_the_line: [marginal]}

  oil_color:
    title: Oil colour
    family: oil_quality
    location: Oil
    unit: ""
    range: [0, 8]
    limits:
      - {when: {fluid: [mineral], oil_standard: [iec]}, above: {marginal: 2, abnormal: 6}, origin: *iec_60422, on_the_line: [marginal]}
      - {when: *mineral, above: {abnormal: 6}, origin: *iec_60422}

  inhibitor:
    title: Oxidation inhibitor
    family: special_oil
    location: Oil
    unit: "%"
    range: [0, 5]
    limits:
      - when: {fluid: [mineral], inhibited: [inhibited]}
        below: {marginal: 0.08}
        origin: {source: ieee_c57_106, confirmed: unconfirmed}
  sludge:
    title: Sediment or sludge
    family: special_oil
    location: Oil
    unit: "%"
    range: [0, 100]
    limits:
      - {when: *mineral, above: {abnormal: 0.02}, origin: *iec_60422_one}
  sulfur:
    title: Corrosive sulphur
    family: special_oil
    location: Oil
    words: {non corrosive: normal, noncorrosive: normal, not corrosive: normal, potentially corrosive: abnormal,
            corrosive: abnormal}
  dbds:
    title: Dibenzyl disulphide (DBDS)
    family: special_oil
    location: Oil
    unit: ppm
    range: [0, 10000]
    limits:
      - above: {marginal: 5, abnormal: 50}
        origin: {source: iec_60422, confirmed: one_source, note: The limit is for newly filled units.}
        model_labelled: [abnormal]
  passivator:
    title: Metal passivator
    family: special_oil
    location: Oil
    description: For oil that has been passivated; zero means none was added.
    unit: ppm
    range: [0, 2000]
    zero_means_untested: true
    limits:
      - {below: {marginal: 70, abnormal: 50}, origin: *iec_60422_one, on_the_line: [marginal]}
  particle_count:
    title: Particles above 5 µm
    family: special_oil
    location: Tap-changer oil
    unit: per 100 mL
    range: [0, 1000000000]
    limits:
      - {above: {marginal: 32000, abnormal: 130000}, origin: {source: cigre_157, confirmed: unconfirmed}}

  furfural:
    title: Furfural (2FAL)
    family: furans
    location: Oil
    unit: ppm
    range: [0, 100]
    limits:
      - above: {marginal: 0.1, abnormal: 1, unacceptable: 10}
        origin: {source: inl_2014, confirmed: original}
  # No published limit could be read for these, so they are stored and drawn, but not graded.
  hmf_5: &marker {title: 5-hydroxymethyl-2-furfural (5HMF), family: furans, location: Oil, unit: ppm, units: {ppb: 0.001}, range: [0, 100]}
  fol_2: {<<: *marker, title: 2-furfuryl alcohol (2FOL)}
  acf_2: {<<: *marker, title: 2-acetylfuran (2ACF)}
  mef_5: {<<: *marker, title: 5-methyl-2-furfural (5MEF)}
  methanol:
    <<: *marker
    title: Methanol
    description: A sign of early ageing of the paper. It never lengthens a life estimate.
    range: [0, 1000]
