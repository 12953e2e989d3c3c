format: 1

gas:
  combined:
    title: Combined answer
    origin:
      source: model-labelled
      note: >-
        Fitted to cases from Duval and de Pablo (2001) and from github.com/alan-456/transformer-fault-dataset.
        Its confidence is also fitted to unit records compiled by github.com/yhtang714.
    when: {kind: [transformer], fluid: [mineral]}
    gases: [h2, ch4, c2h6, c2h4, c2h2]
    least_gases: 2
    floor_ppm: 0.5
    floor_share: 0.001
    classes: [PD, D1, D2, T1, T2, T3]
    families:
      partial_discharge: [PD]
      discharge: [D1, D2]
      thermal: [T1, T2, T3]
    agreeing_methods: [duval_triangle_1, duval_pentagon_1]
    agreement_weight: 0.45
    doubt_per_missing_gas: 0.1
    # What follows is written by `python -m benchmarks.fit_gas_classifier`.
    # The temperatures lower the confidence to what holds on a source of cases that was not fitted. Sources mostly
    # agree on the family, but draw the lines between its types differently, so the second is the higher.
    temperature_between_families: 1.67
    temperature_within_family: 2.35
    zone_weights: {duval_triangle_1: 0.367, duval_pentagon_1: 0.782, iec_60599: 1.067}
    coefficients:
      "1":         [  0.467,   3.568,   1.191,  -0.045,  -1.424,  -3.758]
      "log h2":    [  0.550,   0.474,  -0.001,  -0.225,  -0.397,  -0.401]
      "log ch4":   [  0.412,  -0.237,  -0.196,  -0.022,   0.258,  -0.216]
      "log c2h6":  [ -0.353,   0.018,   0.173,  -0.197,   0.471,  -0.112]
      "log c2h4":  [ -0.484,   0.085,   0.038,  -0.100,   0.071,   0.390]
      "log c2h2":  [ -0.119,   0.388,   0.415,  -0.214,  -0.478,   0.008]
      "ch4:h2":    [ -2.220,  -0.042,  -1.651,   0.726,   1.007,   2.180]
      "c2h4:c2h6": [ -1.288,  -3.018,   2.396,  -2.008,  -0.074,   3.992]
      "c2h2:c2h4": [ -0.381,   3.575,   1.804,  -2.772,   0.489,  -2.713]
