format: 1

gas:
  combined:
    title: Combined answer
    origin:
      source: model-labelled
      note: Fitted to cases from Duval and de Pablo (2001) and from github.com/alan-456/transformer-fault-dataset.
    when: {kind: [transformer], fluid: [mineral]}
    gases: [h2, ch4, c2h6, c2h4, c2h2]
    least_gases: 2
    floor_ppm: 0.5
    floor_share: 0.001
    classes: [PD, D1, D2, T1, T2, T3]
    agreeing_methods: [duval_triangle_1, duval_pentagon_1]
    agreement_weight: 0.45
    doubt_per_missing_gas: 0.1
    # What follows is written by `python -m benchmarks.fit_gas_classifier`.
    zone_weights: {duval_triangle_1: 0.37, duval_pentagon_1: 0.781, iec_60599: 1.069}
    coefficients:
      "1":         [  0.454,   3.572,   1.191,  -0.033,  -1.431,  -3.753]
      "log h2":    [  0.552,   0.475,  -0.002,  -0.226,  -0.399,  -0.401]
      "log ch4":   [  0.419,  -0.239,  -0.197,  -0.024,   0.257,  -0.215]
      "log c2h6":  [ -0.354,   0.018,   0.173,  -0.198,   0.471,  -0.111]
      "log c2h4":  [ -0.486,   0.086,   0.039,  -0.098,   0.071,   0.388]
      "log c2h2":  [ -0.122,   0.388,   0.415,  -0.212,  -0.478,   0.009]
      "ch4:h2":    [ -2.213,  -0.044,  -1.652,   0.719,   1.004,   2.186]
      "c2h4:c2h6": [ -1.295,  -3.014,   2.395,  -2.007,  -0.070,   3.990]
      "c2h2:c2h4": [ -0.352,   3.573,   1.807,  -2.799,   0.489,  -2.718]
