format: 1
rul_signatures:
  fitted_endurance:
    title: Thermal endurance of the oil (fitted endurance)
    asset_type: transformer
    component: oil
    model: oil_life
    based_on: oil_life
    origin:
      source: Local endurance fit
      note: Activation energy 101.8 kJ/mol; life at 80 °C is 1.59e+05 h, or 18.1 years.
    when: {}
    parameters:
      a: -22.698371701322056
      b_k: 12239.476883480611
      life_ln_sd: 0.29014449297171435
      b_sd_k: 2136.726482654271
      tested_from_c: 115.0
      tested_to_c: 155.0
exams:
  sight_glass:
    title: Sight glass
    family: walk_down
    words:
      frothy: abnormal
  fan_vibration:
    limits:
    - above:
        marginal: 4.5
        abnormal: 7.1
      origin:
        source: Our own records
faults:
  oil.inhibitor_depleted: null
  oil.acidity:
    severity: high
  oil.foaming:
    title: Foaming
    description: Froth in the sight glass.
    severity: low
    action: Look for an air leak.
    origin:
      source: model-labelled
    features:
      sight_glass:
        value: frothy
        effectiveness: very_high
