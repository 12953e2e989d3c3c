format: 3

# How the header of an electrical test is read where it is no exam's name. Its words stand for topics, which the
# vocabulary files spell. Its position and its unit add these topics: at_terminal (H1, 1U), at_insulation (CHL), at_pair
# (H-X), at_winding, at_phase, at_tap, and unit_ before the name of a unit. All of this is model-labelled.
intake:
  # The first test is taken that has every topic of one list in `needs`, allows the header's other topics, and fits its
  # unit. If there is none, the title above the table, the sheet's name or the file's name may supply what is lacking.
  part_tests:
    bushing_c2_nameplate:
      needs: [[c2, nameplate, unit_pf], [c2, nameplate, capacitance]]
      allows: &bushing [bushing, measured, at_terminal, at_winding, at_phase]
    bushing_c1_nameplate:
      needs: [[c1, nameplate, unit_pf], [c1, nameplate, capacitance], [bushing, nameplate, unit_pf],
              [bushing, nameplate, capacitance], [at_terminal, nameplate, capacitance]]
      allows: *bushing
    bushing_power_factor_nameplate:
      needs: [[c1, nameplate, unit_percent], [c1, nameplate, power_factor], [bushing, nameplate, power_factor],
              [at_terminal, nameplate, power_factor]]
      allows: *bushing
    bushing_c2_capacitance: {needs: [[c2, capacitance, deviation], [c2, capacitance, unit_percent]], allows: *bushing}
    bushing_c1_capacitance: {needs: [[c1, capacitance, deviation], [c1, capacitance, unit_percent]], allows: *bushing}
    bushing_c2_measured: {needs: [[c2, unit_pf], [c2, capacitance]], allows: *bushing}
    bushing_c2_power_factor: {needs: [[c2, unit_percent], [c2, power_factor]], allows: *bushing}
    bushing_c1_measured:
      needs: [[c1, unit_pf], [c1, capacitance], [bushing, unit_pf], [bushing, capacitance], [at_terminal, capacitance]]
      allows: *bushing
    bushing_power_factor:
      needs: [[c1, unit_percent], [c1, power_factor], [bushing, power_factor], [at_terminal, power_factor],
              [bushing, at_terminal, unit_percent]]
      allows: *bushing
    bushing_hot_collar: {needs: [[collar]], allows: [bushing, loss, measured, at_terminal, at_winding, at_phase]}

    winding_capacitance_measured:
      needs: [[at_insulation, unit_pf], [at_insulation, capacitance], [winding, capacitance], [winding, unit_pf],
              [at_pair, capacitance]]
      allows: &insulation [winding, insulation, measured, at_winding, at_pair]
    winding_power_factor:
      needs: [[at_insulation, unit_percent], [at_insulation, power_factor], [winding, power_factor],
              [at_pair, power_factor], [insulation, power_factor, at_winding]]
      allows: *insulation
    insulation_resistance:
      needs: [[insulation, resistance], [at_pair, unit_megohm], [at_winding, unit_megohm]]
      allows: *insulation
    excitation_current:
      needs: [[excitation], [at_tap, unit_ma]]
      allows: [current, winding, measured, at_terminal, at_winding, at_phase, at_tap]
    winding_resistance:
      needs: [[resistance, deviation], [winding, resistance, unit_percent]]
      allows: &winding [winding, measured, at_terminal, at_winding, at_phase, at_tap]
    winding_resistance_measured:
      needs: [[winding, resistance], [resistance, at_phase], [resistance, at_terminal], [resistance, at_tap],
              [resistance, at_winding, unit_ohm], [at_phase, unit_ohm], [at_terminal, unit_ohm], [at_tap, unit_ohm]]
      allows: *winding
    turns_ratio_nameplate:
      needs: [[turns_ratio, nameplate], [ratio, nameplate, at_tap]]
      allows: &pair [winding, measured, at_terminal, at_pair, at_winding, at_phase, at_tap]
    turns_ratio:
      needs: [[turns_ratio, deviation], [turns_ratio, unit_percent], [ratio, deviation], [ratio, at_tap, unit_percent]]
      allows: *pair
    turns_ratio_measured: {needs: [[turns_ratio], [ratio, at_tap], [ratio, at_pair], [ratio, at_phase]], allows: *pair}
    leakage_reactance_nameplate: {needs: [[impedance, nameplate]], allows: *pair}
    leakage_reactance: {needs: [[impedance, deviation]], allows: *pair}
    leakage_reactance_measured: {needs: [[impedance, measured], [impedance, at_pair], [impedance, at_tap], [impedance, at_phase]], allows: *pair}

  # The case of the first letter tells mΩ from MΩ. In every other unit, case does not matter.
  part_units:
    unit_percent: ["%", pct, percent]
    unit_pf: [pF, nF]
    unit_ma: [mA, µA, uA]
    unit_mw: [mW]
    unit_ohm: [Ω, ohm, ohms, mΩ, mohm, mOhm, milliohm, µΩ, uohm]
    unit_megohm: [MΩ, Mohm, MOhm, Mohms, megohm, megohms, GΩ, Gohm]

  # These exams are deviations in %, but laboratories put the measured value under the same name.
  measured_twins:
    turns_ratio: {measured: turns_ratio_measured, lowest_measured: 1, percent_is_deviation: true}
    leakage_reactance: {measured: leakage_reactance_measured, lowest_measured: 3}
    winding_resistance: {measured: winding_resistance_measured, lowest_measured: 0, percent_is_deviation: true, needs_phase: true}
    bushing_c1_capacitance: {measured: bushing_c1_measured, lowest_measured: 50, percent_is_deviation: true}
    bushing_c2_capacitance: {measured: bushing_c2_measured, lowest_measured: 50, percent_is_deviation: true}

  usual_medians:
    bushing_power_factor: {up_to: 3}
    bushing_c1_measured: {from: 50}
    winding_power_factor: {up_to: 5}

  component_topics: {bushing: bushing, winding: winding, fan: fan, pump: oil_pump, tap_changer: tap_changer}

  timeless_exams: [bushing_power_factor_nameplate, bushing_c1_nameplate, bushing_c2_nameplate, turns_ratio_nameplate,
                   leakage_reactance_nameplate, winding_resistance_factory, winding_temperature_factory]
