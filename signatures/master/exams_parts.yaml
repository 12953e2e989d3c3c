format: 2

exams:
  bushing_c2_power_factor:
    title: Bushing power factor (C2)
    part: bushing
    family: bushing_test
    location: Bushing
    unit: "%"
    range: [0, 30]
  bushing_hot_collar:
    title: Bushing hot-collar loss
    part: bushing
    family: bushing_test
    location: Bushing
    unit: mW
    units: {W: 1000}
    range: [0, 20000]
    zero_means_untested: true
  winding_capacitance_measured:
    title: Winding capacitance, measured
    part: winding
    family: winding_test
    location: Winding
    unit: pF
    units: {nF: 1000}
    range: [0, 1000000]
    zero_means_untested: true
  winding_resistance_measured:
    title: Winding resistance, measured
    part: winding
    family: winding_test
    location: Winding
    description: Corrected to one temperature, usually 75 °C.
    unit: Ω
    units: {mΩ: 0.001, µΩ: 0.000001}
    range: [0, 10000]
    zero_means_untested: true
  leakage_reactance_measured: &impedance
    title: Leakage reactance, measured
    part: winding
    family: winding_test
    location: Winding
    description: The short-circuit impedance of a pair of windings.
    unit: "%"
    range: [0.5, 100]
    zero_means_untested: true
  leakage_reactance_nameplate: {<<: *impedance, title: Leakage reactance on the nameplate}
