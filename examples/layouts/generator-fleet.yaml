# An example: the six tables of one generating company's database, joined by serial number. Model-labelled.
#   coilwatch assess *.csv --knowledge generator-fleet.yaml
format: 3

layouts:
  register:
    title: Register
    when_headers: [SERIAL_NUMBER, POWER_RATING, HV_RATED]
    columns:
      SERIAL_NUMBER: serial
      SITE: site
      MANUFACTURING_DATE: year
      POWER_RATING: mva kVA
      HV_RATED: kv
      TYPE_OF_COOLING: cooling
      TYPE_OF_INSULATION:
        field: fluid
        cells: {SHELL/DIALA AX: mineral, "Synthetic Ester, midel 7131": synthetic_ester, L160 AC20/AC3: "", A: ""}
      DATA: {field: type, cells: {OIL TYPE: transformer, DRY TYPE: dry-type transformer}}
      "*": ignore  # The company's own scores, masses and codes.

  main_tank_oil:
    title: Oil of the main tank
    when_headers: [Serial_No, H2, Furan_Analysis]
    columns:
      Date: &dated {field: date, cells: {"": undated}}  # A row without a date is set aside, and not taken as current.
      Temp: oil_temperature
      BD: breakdown_voltage
      WC: water
      Furan_Analysis: furfural ppb
      Sludge_Condition: ignore  # Codes and percentages are mixed.
      Corrosive_Sulfur: {exam: sulfur, not_tested: [0, 1, 2, 3]}  # Only classes such as 1a are sure.
      "{gas}": {exam: "{gas}", not_tested: []}  # A gas may truly be zero.
    values:
      gas: [O2, N2, CO2, CO, H2, CH4, C2H2, C2H4, C2H6]
    not_tested: [0]
    ignore: [Name*, COMP*, Test_*, Instrument_*, Calibration_*, "*_Temp", Conductivity]

  tap_changer_oil:
    title: Oil of up to three tap-changer compartments
    when_headers: [Serial_No, A_C2H2, A_BD]
    columns:
      Date: *dated
      "{compartment}_PF_*": ignore
      "{compartment}_{exam}": {exam: "{exam}", tank: "LTC {compartment}"}
    values:
      compartment: [A, B, C]
    ignore: [Name*, COMP*, "*Test_*", Instrument_*, Calibration_*, "*_Temp"]

  insulation_resistance:
    title: Insulation resistance at minutes 1 to 10
    when_headers: [serial, H_1, H_10, H_PI]
    columns:
      "{winding}_1": {exam: insulation_resistance_measured, unit: MΩ, position: "{winding}", not_tested: [1]}  # A filler.
      "{winding}_PI": {exam: polarization_index, position: "{winding}"}
      "{winding}_*": ignore  # The index sums up the other minutes.
      winding_temp: winding_temperature
      coregnd: core_insulation_resistance
    values:
      winding: {H: H, L: X, T: Y}
    ignore: [test_*, witness_name, COMP*, serial_instrument, date_calibation, oil_temp, framegnd, coreframe]

  winding_resistance:
    title: Winding resistance
    when_headers: [SERIAL_NUMBER, H1RCENTER]
    columns:
      SERIAL_NUMBER: serial
      DATE: date
      WINDINGTEMP: winding_temperature
      "H{phase}R{tap}": {exam: winding_resistance_measured, unit: mΩ, position: "H phase {phase} tap {tap}"}
      "{winding}R{phase}": {exam: winding_resistance_measured, unit: mΩ, position: "{winding} phase {phase}"}
      "*": ignore  # Deviations, corrected copies, and two taps whose numbers change from row to row.
    values:
      phase: {"1": A, "2": B, "3": C}
      tap: {MAX: max, CENTER: mid, MIN: min}
      winding: {X: X, T: Y}
    not_tested: [0]

  bushings:
    title: Bushing power factor and capacitance
    when_headers: [serial, bushing_h1_c1, bushing_h1_pf_tan]
    columns:
      serial: serial
      date: date
      "{side}_h{phase}_c1": {exam: bushing_c1_measured, position: "{side}{phase}"}
      "{side}_h{phase}_pf_20c": {exam: bushing_power_factor, position: "{side}{phase}"}
      "{side}_h{phase}_c2": {exam: bushing_c2_measured, position: "{side}{phase}"}
      "{side}_h{phase}_c2_pf_tan": {exam: bushing_c2_power_factor, position: "{side}{phase}"}
      "*": ignore  # The columns headed h0 and l1 to l3 hold changes in per cent, and not what they name.
    values:
      side: {bushing: H, xbushing: X}
      phase: [1, 2, 3]
