format: 3

# How tables are read: the columns that are neither exam nor nameplate, units, and words with a meaning.
intake:
  columns: {kVA: mva kVA, rated kVA: mva kVA}
  fields:
    asset: {title: Asset, kind: text}
    type: {title: Asset type, kind: text}
    tank: {title: Compartment, kind: text}
    sample_point: {title: Sampling point, kind: text}
    date: {title: Date, kind: text}
    time:
      title: Time
      kind: text
      unit: h
    position: {title: Position, kind: text}
    bushing: {title: Bushing, kind: text}
    winding: {title: Winding, kind: text}
    phase: {title: Phase, kind: text}
    tap: {title: Tap, kind: text}
    source: {title: Source, kind: text}
    component: {title: Component, kind: text}
    sample: {title: Sample number, kind: text}
    exclude: {title: Excluded, kind: flag}
    exclude_reason: {title: Reason for exclusion, kind: text}
    exam: {title: Exam, kind: text}
    value: {title: Value, kind: text}
    value_unit: {title: Unit of the value, kind: text}
    value_sign: {title: Sign before the value, kind: text}
    method: {title: Test method, kind: text}
    event: {title: Event, kind: text}
    fault_current_ka: {title: Fault current, unit: kA, range: [0.001, 300]}
    fault_duration_s: {title: Fault duration, unit: s, range: [0.001, 30]}
    note: {title: Note, kind: text}
    # A negative load flows in reverse.
    load:
      title: Load
      unit: pu
      range: [-3, 3]
    load_a:
      title: Load current
      unit: A
      range: [-200000, 200000]
    load_mva: {title: Apparent power, unit: MVA, range: [-6000, 6000]}
    ambient:
      title: Ambient temperature
      unit: °C
      range: [-70, 60]
    top_oil:
      title: Top-oil temperature
      unit: °C
      range: [-60, 180]
    hot_spot:
      title: Hot-spot temperature
      unit: °C
      range: [-60, 300]
    frequency: {title: Frequency, unit: Hz, range: [0, 1000000000]}
    reference_db:
      title: Reference trace
      unit: dB
      range: [-300, 100]
    measured_db:
      title: Measured trace
      unit: dB
      range: [-300, 100]

  units:
    ppm: {µL/L: 1, uL/L: 1, ppmv: 1, ppmw: 1, ppm v/v: 1, ppm w/w: 1, ppm vol: 1, ppm wt: 1, mg/kg: 1, µg/g: 1,
          ug/g: 1, µL L-1: 1, uL L-1: 1, mg kg-1: 1, mL/m3: 1, µmol/mol: 1, ppb: 0.001, ppbw: 0.001, ppbv: 0.001, µg/kg: 0.001, ug/kg: 0.001,
          ng/g: 0.001, nL/L: 0.001, mL/L: 1000, "vol %": 10000, "% vol": 10000, "% v/v": 10000}
    "%": {pct: 1, percent: 1, "wt %": 1, "% w/w": 1, "% by weight": 1}
    °C: {deg C: 1, degree C: 1, degrees C: 1, celsius: 1, oC: 1}
    K: {°C: 1, deg C: 1, kelvin: 1}
    kV: {V: 0.001, volts: 0.001, kilovolts: 1, kV rms: 1}
    MVA: {kVA: 0.001}
    A: {amp: 1, amps: 1, amperes: 1, kA: 1000}
    kA: {A: 0.001}
    s: {seconds: 1, sec: 1, ms: 0.001}
    pu: {per unit: 1, "%": 0.01, pct: 0.01, percent: 0.01}
    h: {hr: 1, hrs: 1, hour: 1, hours: 1, min: 0.016666666666666666, minutes: 0.016666666666666666,
        s: 0.0002777777777777778, seconds: 0.0002777777777777778, d: 24, days: 24}
    Hz: {kHz: 1000, MHz: 1000000}
    mg KOH/g: {mg/g: 1, mg KOH: 1, KOH/g: 1, mg KOH/gm: 1, mg KOH g: 1, mg KOH per g: 1,
               mg KOH g-1: 1, mg of KOH/g: 1, mg of KOH/gm: 1}
    mN/m: {dyn/cm: 1, dyne/cm: 1, dynes/cm: 1, dynes: 1, mN m: 1, mN m-1: 1, mJ/m2: 1, N/m: 1000}
    mm/s: {in/s: 25.4, ips: 25.4}
    pF: {nF: 1000}
    # Case is not told apart, so "m" is milli for a winding and mega for insulation.
    Ω: {ohm: 1, ohms: 1, mΩ: 0.001, mohm: 0.001, milliohm: 0.001, µΩ: 0.000001, uohm: 0.000001}
    MΩ: {Mohm: 1, Mohms: 1, megohm: 1, megohms: 1, GΩ: 1000, Gohm: 1000, TΩ: 1000000, kΩ: 0.001, kohm: 0.001}
    GΩ·m: {Gohm m: 1, Ω·m: 0.000000001, ohm m: 0.000000001, Ω·cm: 0.00000000001, ohm cm: 0.00000000001,
           TΩ·cm: 10, 10^12 ohm cm: 10}
    per 100 mL: {/100 mL: 1, /mL: 100, per mL: 100}
  temperature_scales:
    °F: &fahrenheit {zero: 32, factor: 0.5555555555555556}
    deg F: *fahrenheit
    fahrenheit: *fahrenheit
    K: &kelvin {zero: 273.15}
    kelvin: *kelvin

  methods:
    breakdown_voltage:
      D877: breakdown_d877
      D1816 1: breakdown_d1816_1mm
      D1816 2: breakdown_d1816_2mm
      1 mm: breakdown_d1816_1mm
      2 mm: breakdown_d1816_2mm
      0.04 in: breakdown_d1816_1mm
      0.08 in: breakdown_d1816_2mm
      IEC: breakdown_iec60156
      IEC 156: breakdown_iec60156
      IEC 60156: breakdown_iec60156
      EN 60156: breakdown_iec60156
      2.5 mm: breakdown_iec60156
    breakdown_d1816_1mm: {1 mm: breakdown_d1816_1mm}
    breakdown_d1816_2mm: {2 mm: breakdown_d1816_2mm}
    breakdown_iec60156: {2.5 mm: breakdown_iec60156}
    oil_power_factor: &by_temperature
      20 C: oil_power_factor
      20 deg C: oil_power_factor
      25 deg C: oil_power_factor
      90 deg C: oil_dissipation_factor_90c
      100 deg C: oil_power_factor_100c
      25 C: oil_power_factor
      "25": oil_power_factor
      90 C: oil_dissipation_factor_90c
      "90": oil_dissipation_factor_90c
      100 C: oil_power_factor_100c
      "100": oil_power_factor_100c
    oil_power_factor_unstated: *by_temperature
    oil_dissipation_factor_90c: *by_temperature
    oil_resistivity_90c: {90 C: oil_resistivity_90c, 90 deg C: oil_resistivity_90c}
    interfacial_tension: {20 C: interfacial_tension, 25 C: interfacial_tension, 27 C: interfacial_tension}

  cautions:
    oil_power_factor_unstated: &no_temperature taken as the oil's, in %, at a temperature that is not stated
    power factor: *no_temperature
    PF: *no_temperature
    oil_dissipation_factor_90c: &at_90_as_fraction taken as the oil's at 90 °C, and as a fraction unless % is stated
    tan delta: *at_90_as_fraction
    tan δ: *at_90_as_fraction
    dissipation factor: *at_90_as_fraction
    DDF: *at_90_as_fraction
    resistivity: taken as the oil's at 90 °C
    furan: &as_furfural taken as 2-furfural (2FAL) alone
    furans: *as_furfural
    humedad: &in_the_oil taken as the water in the oil, not in the air
    umidade: *in_the_oil
    humidade: *in_the_oil
    feuchte: *in_the_oil

  vague_names: [furan, furans, furanos, furanes, furane, furani, humedad, umidade, humidade, feuchte, RD, FP, NZ, año,
                année, temp, temperature, temperatura, top oil, top oil temp, top oil temperature,
                saturation, dielectric, year of commissioning, commissioning year, commissioned, commissioning date,
                year installed, install year, installation year, year of installation, installation date,
                in service date, in service year, BD, WC, GI, operating voltage, operational voltage]
  weak_names: [id, test date, date tested, date of test, analysis date, date analysed, date analyzed, date of analysis,
               tested on, lab test date, received date, date received, lab recv date, report date]
  often_misspelt: [hydrogen, methane, ethylene, acetylene, nitrogen, monoxide, dioxide, furfural, furaldehyde,
                   interfacial, dielectric, breakdown, moisture, resistivity, inhibitor, neutralization, polymerization,
                   hidrogeno, acetileno, etileno, nitrogeno, wasserstoff, sauerstoff, stickstoff]
  real_words: [acetilenio, acetylee, acetylees, acetylent, breakdowns, dielectrica, dielectrico, dioxiden, dioxido,
               dioxids, dioxine, dioxyde, hidrogenio, hydrogena, hydrogene, interfaccia, interracial, methans, misture,
               misturei, misturem, mistures, monoide, monoides, monoxides, monoxido, monoxyde, neutralisation,
               neutralizacion, nitrogenio, polymerisation, resistivite, sauerstoffs, stickstoffe, stickstoffs,
               wasserstoffs]
  no_reading_codes: [-999, -999.9, -999.99, -9999, -9999.9, -32767, -32768, -99999]
  lowest_usual: {co2: 5, n2: 100}
  prefixes: {oil_color: [L]}
  never_all_zero: {n2: dissolved_gas, o2: dissolved_gas}
  logger_exams: [oil_temperature, oil_power_factor_unstated]
  monitor_exams: [h2, ch4, c2h6, c2h4, c2h2, co, water, relative_saturation, bushing_power_factor, bushing_tan_delta]
  highest_of_list: [kv, mva]
  ignore: [ethanol, EtOH, furfuryl, furfurol, total furans, total furan, estimated DP, est DP, TDCG, TCG, THG, TDG, TGC,
           total gas, total combustible gas, total dissolved combustible gas, propane, propylene, butane, C3H6, C3H8,
           C4H10, PCB result]  # "PCB result" is a code in TOA4. With a unit, it is read.

  words:
    not_measured: [n/a, na, n.a., "#N/A", nan, "null", none, nm, n/m, nt, n/t, nr, n/r, not measured, not tested,
                   not available, not applicable, not reported, not determined, no data, no sample, missing, unknown,
                   pending, tbd, k.A., NaT, <NA>, \N]
    below_detection: [ND, n/d, not detected, none detected, non detect, BDL, BLD, LOD, LOQ, DL, MDL, RL, nil, trace,
                      traces, below detection, below detection limit, n.n., NWG, BQL, BLQ, PQL, TR, not detectable,
                      undetected, KPH]
    less_than: [less than, below, under, LT]
    more_than: [more than, greater than, above, over, GT]
    result_flags: [H, HH, L, LL, J, high, low, est]
    undetected_flags: [U, UJ]
    yes: ["1", "-1", "yes", "y", "true", "t", "x", ja, oui, si, wahr, vrai]
    no: ["0", "no", "n", "false", "f", nein, non, falsch, faux]
    main_tank: [main, main tank, MT, tank, body, transformer, top, middle, bottom, drain, valve, oil, "1"]
    other_compartments: [bushing, bushings, cable, durchführung, traversée, borna, bucha]
    not_asset_types: [PD, D1, D2, T1, T2, T3, DT, T1/T2, normal, none, no fault, fault, thermal, electrical, arcing,
                      corona, discharge, overheating, routine, retest, resample, DGA, oil, sample, lab, online,
                      energy, temperature, phase, three-phase, single-phase, outdoor, indoor, conservator, sealed]
    transformers: [transformer, transformers, autotransformer, xfmr, trafo, transformator, transformateur,
                   transformador, trasformatore, leistungstransformator]
    not_power_transformers: [current, voltage, potential, instrument, measuring, dry, resin, bushing, tap, LTC, OLTC,
                             pump, fan, motor, cable, breaker, CT, VT, PT, courant, corriente, corrente, tension,
                             potencial, medida, mesure, seco, sec]
    dry_types: [dry, resin, AN, AF, AA, ANAF, ANAN]
    electrical_units: [mA, watt, watts, ohm, ohms, Mohm, Gohm, MΩ, GΩ, IR, DAR]
    loads: [power, energy, demand, kW, MW, kvar, Mvar, kWh]
    counters: ["no", nr, num, number]
    owners: [transformer, equipment, asset, xfmr]
    other_occasions: [next, due, previous, prior, last, retest, resample, install, commission, manufact, mfg, built,
                      service, energi, purchase, expir, calibrat, created, modified, updated, printed, export, fail]
    summary_rows: [total, totals, sum, average, avg, mean, median, minimum, maximum, min, max, std dev]
    limit_rows: [limit, limits, threshold, thresholds, grenzwert, limite]
    reference_headings: [reference, ref, norm, norms, spec, specs, specification, requirement, requirements, required,
                         permissible, allowable, acceptable, acceptance, recommended, typical, normal, max, min, maximum,
                         minimum, range, alarm, warning, caution, guide, guideline, criteria, percentile, standard, method,
                         LOD, LOQ, MDL, RL, DL, detection, uncertainty, rate, change, delta, increase, difference,
                         per day, per year, /day, /month, /year, condition, status, grade, score, code, Richtwert,
                         referencia]
    reference_titles: [typical, rate, rates, reference values, guide values, per day, per year, percentile]
    result_headings: [result, results, value, values, measured, observed, obtained, found, reading, concentration,
                      this sample, current, present, actual, Ergebnis, Messwert, résultat, resultado, risultato, valor]
    earlier_headings: [previous, prev, earlier, prior, last, history, historical, past, anterior, précédent]
    test_dates: [test date, date tested, date of test, tested on]
    plain_dates: [date, datum, fecha, data, date and time, date time, date/time]
    unsure_labels: [id, name, device, device id, voltage, power, HV, model, tag]
    other_equipment: [instrument, instruments, test set, test equipment, test device, tester, analyser, analyzer,
                      calibration, bushing, bushings, tap changer, OLTC, arrester]
    fillers: [dissolved, content, concentration, conc, level, value, result, gas, in, of, at, oil, by, test, DGA,
              ASTM, method, KF, gap, /, avg, average, mean, UTC]
    filler_pattern: d\d{3,4}[a-cm]?|(?:iec|iso|en|din|is|nbr|cei|une|гост|gb/?t?|dl/?t)\d{3,5}
    months:
      - [january, januar, janvier, enero, janeiro, gennaio, januari, janner, январь, января]
      - [february, februar, fevrier, febrero, fevereiro, febbraio, februari, февраль, февраля]
      - [march, marz, maerz, mrz, mars, marzo, marco, maart, mrt, maret, март, марта]
      - [april, avril, abril, aprile, апрель, апреля]
      - [may, mai, mayo, maio, maggio, mei, май, мая]
      - [june, juni, juin, junio, junho, giugno, июнь, июня]
      - [july, juli, juillet, julio, julho, luglio, июль, июля]
      - [august, aout, agosto, augustus, agustus, август, августа]
      - [september, septembre, septiembre, setembro, settembre, сентябрь, сентября]
      - [october, oktober, octobre, octubre, outubro, ottobre, октябрь, октября]
      - [november, novembre, noviembre, novembro, ноябрь, ноября]
      - [december, dezember, decembre, diciembre, dezembro, dicembre, desember, декабрь, декабря]
