format: 3

# Oil that is drawn from a bushing is a result of that bushing, and never of the tank. Give the gases as usual, with the
# bushing as their position. The marginal limits are the typical upper values of IEC 61464, from memory and unconfirmed.
families:
  bushing_oil: {title: Dissolved gas in the bushing's oil, form: electrical, source: laboratory, cost: 15, valid_days: 2192, outage: true, together: true}

exams:
  h2: {in_a_bushing: bushing_h2}
  ch4: {in_a_bushing: bushing_ch4}
  c2h6: {in_a_bushing: bushing_c2h6}
  c2h4: {in_a_bushing: bushing_c2h4}
  c2h2: {in_a_bushing: bushing_c2h2}
  co: {in_a_bushing: bushing_co}
  co2: {in_a_bushing: bushing_co2}
  o2: {in_a_bushing: bushing_o2}
  n2: {in_a_bushing: bushing_n2}
  water: {in_a_bushing: bushing_water}

  bushing_h2:
    title: Hydrogen in the bushing's oil
    <<: &of_a_bushing {part: bushing, family: bushing_oil, location: Bushing, unit: ppm, range: [0, 1000000]}
    limits:
      - above: {marginal: 140, abnormal: 400, unacceptable: 2000}
        <<: &typical
          origin: {source: iec_61464, confirmed: unconfirmed}
          model_labelled: [abnormal, unacceptable]
  bushing_ch4:
    title: Methane in the bushing's oil
    <<: *of_a_bushing
    group: bushing_heat
    limits: [{above: {marginal: 40, abnormal: 120}, <<: *typical}]
  bushing_c2h6:
    title: Ethane in the bushing's oil
    <<: *of_a_bushing
    group: bushing_heat
    limits: [{above: {marginal: 70, abnormal: 210}, <<: *typical}]
  bushing_c2h4:
    title: Ethylene in the bushing's oil
    <<: *of_a_bushing
    limits: [{above: {marginal: 30, abnormal: 90, unacceptable: 500}, <<: *typical}]
  bushing_c2h2:
    title: Acetylene in the bushing's oil
    <<: *of_a_bushing
    description: A bushing holds a few litres of oil and has no switch in it, so any real acetylene is a discharge.
    limits: [{above: {abnormal: 2, unacceptable: 10}, <<: *typical, model_labelled: [unacceptable]}]
  bushing_co:
    title: Carbon monoxide in the bushing's oil
    <<: *of_a_bushing
    limits: [{above: {marginal: 1000}, <<: *typical}]
  bushing_co2:
    title: Carbon dioxide in the bushing's oil
    <<: *of_a_bushing
    limits: [{above: {marginal: 3400}, <<: *typical}]
  bushing_o2: {title: Oxygen in the bushing's oil, <<: *of_a_bushing}
  bushing_n2: {title: Nitrogen in the bushing's oil, <<: *of_a_bushing}
  bushing_water:
    title: Water in the bushing's oil
    <<: *of_a_bushing
    limits: [{above: {marginal: 35}, origin: {source: model-labelled, note: The mildest limit for a tank's oil.}}]
