format: 3

forms:
  oil_sample: Oil sample

families:
  dissolved_gas: {title: Dissolved gas, form: oil_sample, source: laboratory, cost: 2, valid_days: 548, together: true}
  compartment_gas: {title: Compartment gas pattern, form: oil_sample, source: laboratory, cost: 2, valid_days: 548, together: true}

# The seven gases take their limits from the gas standard in force: see gas_standards.yaml.
exams:
  h2: &gas {title: Hydrogen, family: dissolved_gas, location: Oil, unit: ppm, range: [0, 1000000], group: discharge_gas}
  ch4: {<<: *gas, title: Methane, group: null}
  c2h6: {<<: *gas, title: Ethane, group: null}
  c2h4: {<<: *gas, title: Ethylene, group: null}
  c2h2: {<<: *gas, title: Acetylene}
  co: {<<: *gas, title: Carbon monoxide, group: null}
  co2: {<<: *gas, title: Carbon dioxide, group: null}
  n2: {<<: *gas, title: Nitrogen, group: null}
  o2:
    <<: *gas
    title: Oxygen
    kind: upkeep
    group: null
    description: A finding only where the tank should keep air out. A badly sealed syringe raises it too.
    limits:
      - when: {kind: [transformer], preservation: [sealed, gas_blanket, membrane]}
        above: {marginal: 20000, abnormal: 28000}
        origin: {source: model-labelled, note: Air-saturated oil holds about 30000 ppm.}

  hydrocarbon_gases:
    title: Methane, ethane or ethylene
    family: dissolved_gas
    location: Oil
    worst_of: [ch4, c2h6, c2h4]
  h2_and_c2h2:
    title: Hydrogen with acetylene
    family: dissolved_gas
    location: Oil
    group: discharge_gas
    all_of: [h2, c2h2]
  co2_co_ratio:
    title: CO₂/CO ratio
    family: dissolved_gas
    location: Oil
    description: Worked out only above 500 ppm of CO, the lowest typical level in IEEE C57.104-2019 (model-labelled).
    unit: ""
    range: [0, 1000000]
    calculation: {kind: ratio, of: [co2, co], only_if: {co: {above: 500}, co2: {above: 0}}}
    limits:
      - below: {marginal: 3}
        origin: {source: iec_60599, confirmed: two_sources}
  rogers_thermal:
    title: Rogers' ratios, thermal
    family: dissolved_gas
    location: Oil
    from_gas: {method: rogers, zones: [T1, T2, T3]}
  rogers_electrical:
    title: Rogers' ratios, electrical
    family: dissolved_gas
    location: Oil
    group: discharge_gas
    from_gas: {method: rogers, zones: [PD, D1, D2]}

  partial_discharge_gases:
    title: Gas pattern of partial discharge
    family: dissolved_gas
    location: Oil
    from_gas: {method: combined, zones: [PD], graded_by: [h2, ch4]}
  arcing_gases:
    title: Gas pattern of arcing
    family: dissolved_gas
    location: Oil
    from_gas: {method: combined, zones: [D1, D2, DT], graded_by: [c2h2]}
  hot_metal_gases:
    title: Gas pattern above 300 °C
    family: dissolved_gas
    location: Oil
    from_gas: {method: combined, zones: [T2, T3, DT], graded_by: [ch4, c2h4]}
  low_heat_gases:
    title: Gas pattern below 300 °C
    family: dissolved_gas
    location: Oil
    description: Low heat makes little ethylene, so the pattern does not count from 200 ppm of it (model-labelled).
    group: low_heat
    from_gas: {method: combined, zones: [T1], graded_by: [ch4, c2h6], only_if: &little_ethylene {c2h4: {below: 200}}}
  stray_gases:
    title: Gas pattern of stray gassing
    description: With much hydrogen or any acetylene, a discharge is the safer reading of this zone (model-labelled).
    family: dissolved_gas
    location: Oil
    from_gas: {method: duval_triangle_4, zones: [S], at_most: marginal, only_if: {h2: {below: 1000}, c2h2: {below: 2}}}
  mild_overheating_gases:
    title: Gas pattern below 250 °C
    family: dissolved_gas
    location: Oil
    group: low_heat
    from_gas: {method: duval_triangle_4, zones: [O], only_if: *little_ethylene}
  tap_changer_leak_gases:
    title: Acetylene far above hydrogen
    family: dissolved_gas
    location: Oil
    from_gas: {method: c2h2_h2, zones: [LTC], graded_by: [c2h2], at_most: marginal}

  compartment_heating_gases:
    title: Gas pattern of hot contacts
    family: compartment_gas
    location: Compartment oil
    from_gas: {method: combined, zones: [T2, T3, X3]}
  compartment_arcing_gases:
    title: Gas pattern of abnormal arcing
    family: compartment_gas
    location: Compartment oil
    from_gas: {method: combined, zones: [D1, D2, DT, X1]}
  compartment_acetylene_growth:
    title: Acetylene, against the compartment's own history
    <<: &own_history {family: compartment_gas, location: Compartment oil, unit: ""}
    description: A diverter's acetylene swings with its operations and oil changes. A selector should make none.
    growth: {of: c2h2, floor: 100, older_than_days: 400}
    limits:
      - {when: {switching: [arcing]}, above: {marginal: 5, abnormal: 20, unacceptable: 100}, origin: &own {source: model-labelled}}
      - {above: {marginal: 2, abnormal: 5, unacceptable: 30}, origin: *own}
  compartment_ethylene_growth:
    title: Ethylene, against the compartment's own history
    <<: *own_history
    growth: {of: c2h4, floor: 500, older_than_days: 400}
    limits:
      - {above: {marginal: 2, abnormal: 3, unacceptable: 30}, origin: *own}
