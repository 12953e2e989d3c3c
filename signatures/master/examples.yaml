format: 3

# `coilwatch kb test` runs these. They are model-labelled: the records are made up, and each answer is the one that the
# documented policy calls for. Copy one to begin your own.
examples:
  sound_unit:
    title: Clean gas and dry oil are normal
    nameplate: {kv: 138, mva: 40}
    age_years: 20
    record:
      - {date: 1 year ago, results: &clean {h2: 10, ch4: 5, c2h6: 4, c2h4: 3, c2h2: "<0.5", co: 150, co2: 1400}}
      - {date: today, results: {<<: *clean, water: 8, acid_number: 0.02, breakdown_d877: 45}}
    expect: {condition: normal, instructions: [], fault: none}

  never_tested:
    title: Without results nothing can be said
    expect: {condition: unknown, instructions: []}

  new_arc:
    title: Hundreds of ppm of new acetylene stop the unit
    record:
      - {date: 2024-01-10, results: *clean}
      - {date: 2024-03-01, results: &arc {h2: 900, ch4: 210, c2h6: 30, c2h4: 340, c2h2: 480}}
    expect:
      condition: urgent
      instructions: {take_out_of_service: standing}
      rules: [extreme_new_acetylene]
      not_rules: [acetylene_in_an_idle_unit]

  arc_then_degassed:
    title: Treating the oil removes the gas, and not its cause
    record:
      - {date: 2024-01-10, results: *clean}
      - {date: 2024-03-01, results: *arc}
      - {date: 2024-03-03, results: {h2: 990, ch4: 230, c2h6: 33, c2h4: 375, c2h2: 530}}
      - {date: 2024-03-04, event: switched_off}
      - {date: 2024-03-10, event: oil_treated}
      - {date: 2024-03-12, results: *clean}
    expect: {condition: urgent, instructions: [do_not_energise]}

  arc_of_long_ago:
    title: An arc that years of clean samples follow is old history
    record:
      - {date: 2012-01-10, results: *clean}
      - {date: 2012-03-01, results: *arc}
      - {date: 2013-03-01, results: *clean}
      - {date: 2014-03-01, results: *clean}
      - {date: 2015-03-01, results: *clean}
      - {date: 2016-03-01, results: *clean}
    expect: {condition: normal, instructions: {take_out_of_service: lapsed}}

  relay_trip:
    title: A trip stands after a clean sample and half a year, and calls for a release
    as_of: 2024-09-01
    record:
      - {date: 2024-03-01, results: {gas_relay: tripped, differential_relay: tripped}}
      - {date: 2024-03-02, results: *clean}
    expect: {condition: urgent, instructions: [do_not_energise]}

  trip_not_looked_into:
    title: After a trip of the gas relay, the gases are tested first
    record:
      - results: {gas_relay: tripped}
    expect: {condition: urgent, rules: [protection_tripped], next_tests: [dissolved_gas]}

  failed_bushing:
    title: Two good bushings do not hide a bad one
    record:
      - {position: H1, results: {bushing_power_factor: 3.5 %}}
      - {position: H2, results: {bushing_power_factor: 0.3 %}}
      - {position: H3, results: {bushing_power_factor: 0.3 %}}
    expect: {condition: urgent, instructions: [do_not_energise], position: H1}

  bushing_called_normal:
    title: Only a number answers a number
    record:
      - {date: 1 week ago, position: H1, results: {bushing_power_factor: 3.5}}
      - {date: today, position: H1, results: {bushing_power_factor: normal}}
    expect: {condition: urgent, instructions: [do_not_energise]}

  bushing_replaced:
    title: A good retest of the new bushing ends the instruction, even on the same day
    record:
      - {position: H1, results: {bushing_power_factor: 3.5}}
      - {position: H1, event: replaced, component: bushing}
      - {position: H1, results: {bushing_power_factor: 0.3}}
    expect: {instructions: {do_not_energise: retested}}

  shorted_turns_found:
    title: What an inspection finds counts without any bad result
    record:
      - {date: 2 months ago, results: *clean}
      - {date: today, confirm: winding.shorted_turns}
    expect: {condition: urgent, fault: winding.shorted_turns, instructions: [do_not_energise]}

  acid_oil:
    title: Clearly acid oil is routine work
    nameplate: {kv: 69}
    record:
      - results: {<<: *clean, Acidity: 0.35 mg KOH/g}
    expect: {condition: watch, instructions: []}

  pcb_after_an_oil_change:
    title: PCB gives a notice until it is tested again, and says nothing of the condition
    record:
      - {date: 12 years ago, results: {PCB: 640 mg/kg}}
      - {date: 2 years ago, event: oil_replaced}
    expect: {condition: unknown, handling: [high]}
