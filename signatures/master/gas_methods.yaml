format: 3

gas:
  zones:
    PD: Partial discharge
    D1: Low-energy discharge (sparking)
    D2: High-energy discharge (arcing)
    D1/D2: Discharge of low or high energy
    T1: Thermal fault below 300 °C
    T2: Thermal fault, 300 to 700 °C
    T3: Thermal fault above 700 °C
    T3-H: Thermal fault above 700 °C, in oil only
    DT: Mixed electrical and thermal fault
    T: Thermal fault
    D: Arcing
    S: Stray gassing of the oil
    O: Overheating below 250 °C
    C: Hot spot that may carbonise paper
    ND: Not determined
    N: Normal
    X1: Abnormal arcing or a developing thermal fault
    X3: A developing thermal fault, or severe arcing

  zone_classes:
    PD: [PD]
    D1: [D1]
    D2: [D2]
    D1/D2: [D1, D2]
    D: [D1, D2]
    T1: [T1]
    T2: [T2]
    T3: [T3]
    T3-H: [T3]
    T: [T1, T2, T3]
    DT: [D1, D2, T1, T2, T3, DT]
    S: [PD, T1]
    O: [T1]
    C: [T1, T2, T3]

  fallback_methods: [duval_triangle_2, duval_triangle_1, duval_triangle_3]

  methods:
    duval_triangle_1:
      kind: triangle
      title: Duval triangle 1
      origin: &duval {source: duval, confirmed: two_sources}
      when: &mineral_tank {kind: [transformer], fluid: [mineral]}
      scope: &mineral_only For mineral oil in a main tank only.
      gases: [ch4, c2h4, c2h2]
      regions: &triangle_1
        - &pd {zone: PD, where: {ch4: {from: 98}}}
        - {zone: T1, where: {c2h2: {below: 4}, c2h4: {below: 20}}}
        - {zone: T2, where: {c2h2: {below: 4}, c2h4: {below: 50}}}
        - {zone: T3, where: {c2h2: {below: 15}, c2h4: {from: 50}}}
        - {zone: D1, where: {c2h2: {from: 13}, c2h4: {below: 23}}}
        - &d2_left {zone: D2, where: {c2h2: {from: 29}}}
        - &d2_right {zone: D2, where: {c2h2: {from: 13}, c2h4: {below: 40}}}
        - &dt {zone: DT}

    duval_triangle_1_vacuum:
      kind: triangle
      reported_as: duval_triangle_1
      title: Duval triangle 1
      origin: {source: duval, confirmed: one_source}
      when: {kind: [tap_changer], fluid: [mineral], switching: [vacuum]}
      gases: [ch4, c2h4, c2h2]
      regions: *triangle_1

    duval_triangle_2:
      kind: triangle
      title: Duval triangle 2
      origin: *duval
      when: {kind: [tap_changer], fluid: [mineral], switching: [arcing, selector]}
      scope: For tap-changer compartments that switch in mineral oil only.
      needs_raised_gas: false
      # The gate, the status of each zone and the levels that move it are model-labelled.
      # Some resistive types sit in X3 when healthy.
      gates:
        - any_above: {ch4: 100, c2h4: 100, c2h2: 500}
          otherwise: There is too little gas to judge.
      zone_status: {N: 1, D1: 2, X1: 2, X3: 2, T2: 3, T3: 3}
      worse_above_ppm: {c2h4: 5000}
      milder_below_ppm: {ch4: 300, c2h4: 300}
      zones: {N: Normal switching, D1: Abnormal arcing}
      gases: [ch4, c2h4, c2h2]
      regions:
        - {zone: N, where: {ch4: {from: 2, below: 19}, c2h4: {from: 6, below: 23}}}
        - {zone: D1, where: {ch4: {below: 19}, c2h4: {below: 23}}}
        - {zone: X1, where: {c2h4: {below: 23}}}
        - {zone: X3, where: {c2h2: {from: 15}}}
        - {zone: T2, where: {c2h4: {below: 50}}}
        - {zone: T3}

    duval_triangle_3:
      <<: &triangle_3 {kind: triangle, origin: *duval, gases: [ch4, c2h4, c2h2]}
      title: Duval triangle 3, soybean ester
      when: {kind: [transformer], fluid: [natural_ester]}
      scope: For esters and silicone only.
      regions:
        - *pd
        - {zone: T1, where: {c2h2: {below: 4}, c2h4: {below: 43}}}
        - {zone: T2, where: {c2h2: {below: 4}, c2h4: {below: 63}}}
        - {zone: T3, where: {c2h2: {below: 15}, c2h4: {from: 63}}}
        - {zone: D1, where: {c2h2: {from: 13}, c2h4: {below: 25}}}
        - *d2_left
        - *d2_right
        - *dt
    duval_triangle_3_sunflower:
      <<: *triangle_3
      reported_as: duval_triangle_3
      title: Duval triangle 3, sunflower ester
      origin: {source: duval, confirmed: two_sources, note: One source puts the T2/T3 line at 81.}
      when: {kind: [transformer], fluid: [sunflower_ester]}
      regions:
        - *pd
        - {zone: T1, where: {c2h2: {below: 4}, c2h4: {below: 52}}}
        - {zone: T2, where: {c2h2: {below: 4}, c2h4: {below: 82}}}
        - {zone: T3, where: {c2h2: {below: 15}, c2h4: {from: 82}}}
        - {zone: D1, where: {c2h2: {from: 13}, c2h4: {below: 20}}}
        - *d2_left
        - *d2_right
        - *dt
    duval_triangle_3_synthetic:
      <<: *triangle_3
      reported_as: duval_triangle_3
      title: Duval triangle 3, synthetic ester
      when: {kind: [transformer], fluid: [synthetic_ester]}
      regions:
        - *pd
        - {zone: T1, where: {c2h2: {below: 4}, c2h4: {below: 39}}}
        - {zone: T2, where: {c2h2: {below: 4}, c2h4: {below: 68}}}
        - {zone: T3, where: {c2h2: {below: 15}, c2h4: {from: 68}}}
        - {zone: D1, where: {c2h2: {from: 13}, c2h4: {below: 26}}}
        - *d2_left
        - *d2_right
        - *dt
    duval_triangle_3_silicone:
      <<: *triangle_3
      reported_as: duval_triangle_3
      title: Duval triangle 3, silicone
      origin: {source: duval, confirmed: one_source}
      when: {kind: [transformer], fluid: [silicone]}
      regions:
        - *pd
        - {zone: T1, where: {c2h2: {below: 4}, c2h4: {below: 16}}}
        - {zone: T2, where: {c2h2: {below: 4}, c2h4: {below: 46}}}
        - {zone: T3, where: {c2h2: {below: 15}, c2h4: {from: 46}}}
        - {zone: D1, where: {c2h2: {from: 13}, c2h4: {below: 9}}}
        - *d2_left
        - *d2_right
        - *dt

    duval_triangle_4:
      kind: triangle
      title: Duval triangle 4
      origin: *duval
      when: *mineral_tank
      scope: *mineral_only
      after: {duval_triangle_1: [PD, T1, T2]}
      gases: [h2, ch4, c2h6]
      regions:
        - {zone: PD, where: {c2h6: {below: 1}, ch4: {from: 2, below: 15}}}
        - {zone: S, where: {c2h6: {below: 24}, ch4: {below: 36}}}
        - {zone: C, where: {c2h6: {below: 24}}}
        - {zone: S, where: {c2h6: {below: 30}, h2: {from: 15}}}
        - {zone: C, where: {c2h6: {below: 30}}}
        - {zone: O, where: {h2: {below: 9}}}
        - {zone: S, where: {c2h6: {below: 46}}}
        - {zone: ND}

    duval_triangle_5:
      kind: triangle
      title: Duval triangle 5
      origin: {source: duval, confirmed: two_sources, note: IEEE's lines at 14 and 50 % lie at 15 and 49 % in another version.}
      when: *mineral_tank
      scope: *mineral_only
      after: {duval_triangle_1: [T2, T3]}
      gases: [ch4, c2h4, c2h6]
      doubtful_lines: {c2h6: [14], c2h4: [50]}
      regions:
        - {zone: PD, where: {c2h4: {below: 1}, c2h6: {from: 2, below: 14}}}
        - {zone: S, where: {c2h4: {below: 10}, c2h6: {from: 14, below: 54}}}
        - {zone: O, where: {c2h4: {below: 10}}}
        - {zone: T2, where: {c2h4: {below: 35}, c2h6: {below: 12}}}
        - {zone: ND, where: {c2h4: {below: 35}, c2h6: {from: 30}}}
        - {zone: C, where: {c2h4: {below: 50}, c2h6: {from: 12, below: 30}}}
        - {zone: C, where: {c2h4: {below: 70}, c2h6: {from: 14, below: 30}}}
        - {zone: T3}

    # S comes before D1 so that pure hydrogen, which lies on their edge, is not taken for sparking.
    duval_pentagon_1:
      <<: &pentagon
        kind: pentagon
        origin: {source: duval_2014, confirmed: two_sources, note: "The centre vertex is the later (0, −3)."}
        when: *mineral_tank
        scope: *mineral_only
        gases: [h2, c2h6, ch4, c2h4, c2h2]
      title: Duval pentagon 1
      polygons:
        <<: &upper_zones
          PD: [[0, 33], [-1, 33], [-1, 24.5], [0, 24.5]]
          S: [[0, 1.5], [-35, 3.1], [-38, 12.4], [0, 40], [0, 33], [-1, 33], [-1, 24.5], [0, 24.5]]
          D1: [[0, 40], [38, 12.4], [32, -6.1], [4, 16], [0, 1.5]]
          D2: [[4, 16], [32, -6.1], [24.3, -30], [0, -3], [0, 1.5]]
        T3: [[0, -3], [24.3, -30], [23.5, -32.4], [1, -32.4], [-6, -4]]
        T2: [[-6, -4], [1, -32.4], [-22.5, -32.4]]
        T1: [[-6, -4], [-22.5, -32.4], [-23.5, -32.4], [-35, 3.1], [0, 1.5], [0, -3]]
    duval_pentagon_2:
      <<: *pentagon
      title: Duval pentagon 2
      polygons:
        <<: *upper_zones
        T3-H: [[0, -3], [24.3, -30], [23.5, -32.4], [2.5, -32.4], [-3.5, -3]]
        C: [[-3.5, -3], [2.5, -32.4], [-21.5, -32.4], [-11, -8]]
        O: [[-3.5, -3], [-11, -8], [-21.5, -32.4], [-23.5, -32.4], [-35, 3.1], [0, 1.5], [0, -3]]

    rogers:
      kind: ratios
      title: Rogers' ratios
      origin: {source: ieee_c57_104_2008, confirmed: two_sources}
      when: *mineral_tank
      scope: *mineral_only
      gases: [h2, ch4, c2h6, c2h4, c2h2]
      zero_when_absent: [c2h2/c2h4]
      zones: {PD: Partial or low-energy discharge, T1: Low-temperature thermal fault, T2: Thermal fault below 700 °C}
      regions:
        - {zone: N, where: {c2h2/c2h4: {below: 0.1}, ch4/h2: {from: 0.1, up_to: 1}, c2h4/c2h6: {below: 1}}}
        - {zone: PD, where: {c2h2/c2h4: {below: 0.1}, ch4/h2: {below: 0.1}, c2h4/c2h6: {below: 1}}}
        - {zone: D2, where: {c2h2/c2h4: {from: 0.1, up_to: 3}, ch4/h2: {from: 0.1, up_to: 1}, c2h4/c2h6: {above: 3}}}
        - {zone: T1, where: {c2h2/c2h4: {below: 0.1}, ch4/h2: {from: 0.1, up_to: 1}, c2h4/c2h6: {from: 1, up_to: 3}}}
        - {zone: T2, where: {c2h2/c2h4: {below: 0.1}, ch4/h2: {above: 1}, c2h4/c2h6: {from: 1, up_to: 3}}}
        - {zone: T3, where: {c2h2/c2h4: {below: 0.1}, ch4/h2: {above: 1}, c2h4/c2h6: {above: 3}}}

    doernenburg:
      kind: ratios
      title: Doernenburg's ratios
      origin: {source: ieee_c57_104_2008, confirmed: two_sources, note: The validity limits have one source.}
      when: *mineral_tank
      scope: *mineral_only
      gases: [h2, ch4, c2h6, c2h4, c2h2]
      zero_when_absent: [c2h2/c2h4, c2h2/ch4]
      ratio_needs_ppm: {h2: 100, ch4: 120, c2h6: 65, c2h4: 50, c2h2: 1}
      gates:
        - any_above: {h2: 200, ch4: 240, c2h2: 2, c2h4: 100}
          otherwise: Not valid, as none of hydrogen, methane, acetylene and ethylene is above twice its limit.
        - any_above: {c2h6: 65, co: 350}
          otherwise: Not valid, as neither ethane nor carbon monoxide is above its limit.
      regions:
        - {zone: T, where: {ch4/h2: {above: 1}, c2h2/c2h4: {below: 0.75}, c2h2/ch4: {below: 0.3}, c2h6/c2h2: {above: 0.4}}}
        - {zone: PD, where: {ch4/h2: {below: 0.1}, c2h2/ch4: {below: 0.3}, c2h6/c2h2: {above: 0.4}}}
        - zone: D
          where: {ch4/h2: {from: 0.1, up_to: 1}, c2h2/c2h4: {above: 0.75}, c2h2/ch4: {above: 0.3}, c2h6/c2h2: {below: 0.4}}

    iec_60599:
      kind: ratios
      title: IEC 60599 ratios
      origin: {source: iec_60599, confirmed: two_sources}
      when: *mineral_tank
      scope: *mineral_only
      gases: [h2, ch4, c2h6, c2h4, c2h2]
      report_overlap: true
      zero_when_absent: [c2h2/c2h4]
      regions:
        - {zone: PD, where: {ch4/h2: {below: 0.1}, c2h4/c2h6: {below: 0.2}}}
        - {zone: D1, where: {c2h2/c2h4: {above: 1}, ch4/h2: {from: 0.1, up_to: 0.5}, c2h4/c2h6: {above: 1}}}
        - {zone: D2, where: {c2h2/c2h4: {from: 0.6, up_to: 2.5}, ch4/h2: {from: 0.1, up_to: 1}, c2h4/c2h6: {above: 2}}}
        - {zone: T1, where: {ch4/h2: {above: 1}, c2h4/c2h6: {below: 1}}}
        - {zone: T2, where: {c2h2/c2h4: {below: 0.1}, ch4/h2: {above: 1}, c2h4/c2h6: {from: 1, up_to: 4}}}
        - {zone: T3, where: {c2h2/c2h4: {below: 0.2}, ch4/h2: {above: 1}, c2h4/c2h6: {above: 4}}}

    key_gas:
      kind: key_gas
      title: Key gas
      origin: {source: ieee_c57_104_2008, confirmed: one_source, note: Matching the nearest mixture is model-labelled.}
      when: *mineral_tank
      scope: *mineral_only
      gases: [h2, ch4, c2h6, c2h4, c2h2, co]
      zones: {T: Overheated oil, paper: Overheated paper}
      least_key_share: 0.4
      key_gases: {T: c2h4, paper: co, PD: h2, D: c2h2}
      patterns:
        T: {c2h4: 63, c2h6: 17, ch4: 16, h2: 2}
        paper: {co: 92, h2: 7, ch4: 1}
        PD: {h2: 86, ch4: 13}
        D: {h2: 60, c2h2: 30, ch4: 5, c2h4: 3, c2h6: 2}

    co2_co:
      kind: ratios
      title: CO₂/CO ratio
      origin: {source: iec_60599, confirmed: two_sources}
      when: *mineral_tank
      scope: *mineral_only
      votes: false
      gases: [co, co2]
      gates:
        - any_above: {co: 1000, co2: 10000}
          otherwise: There is too little of either carbon oxide for the ratio to mean anything.
      zones:
        paper: Paper is probably involved, if other fault gases are present too
        mild: Mild overheating of paper (below 160 °C), or oxidation of the oil
        N: No sign that paper is involved
      regions:
        - {zone: paper, where: {co2/co: {below: 3}, co: {above: 1000}}}
        - {zone: mild, where: {co2/co: {above: 10}, co2: {above: 10000}}}
        - {zone: N}

    c2h2_h2:
      kind: ratios
      title: C₂H₂/H₂ ratio
      origin: {source: iec_60599, confirmed: two_sources, note: The sources trip at 2 and at 3. The gate is model-labelled.}
      when: *mineral_tank
      scope: *mineral_only
      votes: false
      after: {duval_triangle_1: [D1, D2, DT]}
      gases: [h2, c2h2]
      gates:
        - any_above: {c2h2: 5}
          otherwise: There is too little acetylene for the ratio to mean anything.
      zones:
        LTC: Gas may be leaking in from a tap changer; compare with that compartment's oil
        N: No sign of a leak from a tap changer
      regions:
        - {zone: LTC, where: {c2h2/h2: {above: 2}}}
        - {zone: N}
