format: 1
gas:
  combined:
    title: Combined answer
    origin: {source: model-labelled}
    when: {kind: [transformer], fluid: [mineral]}
    gases: [h2, ch4, c2h6, c2h4, c2h2]
    floor_ppm: 0.5
    triangle: duval_triangle_1
    classes: [PD, D1, D2, T1, T2, T3]
    zone_weights: {duval_triangle_1: 2}
    coefficients: {}
    doubt_per_missing_gas: 0.1
