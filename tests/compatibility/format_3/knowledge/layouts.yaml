format: 3
layouts:
  resistance_sheet:
    title: Our winding resistance sheet
    when_headers: [UNIT_NO, H1RCENTER]
    columns:
      UNIT_NO: asset
      "H{phase}R{tap}": {exam: winding_resistance_measured, unit: mΩ, position: "H phase {phase} tap {tap}"}
      "ERR*": ignore
    values:
      phase: {"1": A, "2": B, "3": C}
      tap: {MAX: max, CENTER: mid}
    not_tested: ["-", 0]
