format: 2

# English. Model-labelled.
intake:
  topics:
    bushing: {aliases: [bushing, bushings]}
    c1: {aliases: [C1]}
    c2: {aliases: [C2]}
    power_factor: {aliases: [power factor, PF, tan delta, tan δ, tand, tan d, tg δ, dissipation factor, DF]}
    capacitance: {aliases: [capacitance, capacitances, cap]}
    collar: {aliases: [hot collar, collar]}
    loss: {aliases: [loss, losses, watts loss]}
    winding: {aliases: [winding, windings, overall]}
    insulation: {aliases: [insulation]}
    excitation: {aliases: [excitation, exciting, magnetising, magnetizing, Iexc, exc]}
    current: {aliases: [current, currents]}
    resistance: {aliases: [resistance, resistances, DC resistance, res, WRM, DCR]}
    turns_ratio: {aliases: [turns ratio, turn ratio, turns ratios, TTR, transformation ratio, ratio test]}
    ratio: {aliases: [ratio]}
    impedance: {aliases: [leakage reactance, reactance, impedance, short circuit impedance, leakage impedance, Zk, uk]}
    nameplate: {aliases: [nameplate, nameplates, name plate, NP, rated, calculated, expected, theoretical]}
    measured: {aliases: [measured, meas, actual]}
    deviation: {aliases: [deviation, dev, error, change, difference, diff, spread, unbalance, imbalance]}
    neutral: {aliases: [test, tests, result, value, corrected, corr, at, to, of, the, in, "on", UST, GST, GSTg, /]}
    phase: {aliases: [phase, ph]}
    tap: {aliases: [tap position, tap pos, tap, pos, position, step, OLTC, LTC, DETC]}
    named_tap: {aliases: [down, mid, top, bottom, lowest, middle, highest, min, max, nominal]}
    high_winding: {aliases: [H, HV, primary]}
    low_winding: {aliases: [X, LV, secondary]}
    third_winding: {aliases: ["Y", TV, tertiary]}
    fan: {aliases: [fan]}
    tap_changer: {aliases: [OLTC, LTC, on load tap changer, load tap changer]}
    pump: {aliases: [pump]}
  sources:
    laboratory: {aliases: [lab, laboratory, offline, off line, manual, manual sample, lab sample, syringe]}
    monitor: {aliases: [monitor, online, on line, online monitor, online DGA, DGA monitor, sensor]}
    field: {aliases: [field, portable, on site, onsite, field test, in situ]}
