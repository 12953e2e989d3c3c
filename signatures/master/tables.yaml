format: 2

# How tables are read: the columns that are neither exam nor nameplate, units, and words with a meaning.
intake:
  columns: {kVA: mva kVA, rated kVA: mva kVA}
  fields:
    # Where several columns could be the asset or the date, the one named first here is taken.
    asset:
      title: Asset
      kind: text
      aliases: [asset id, equip num, transformer id, equipment id, equipment number, equipment no, equip id, equip no,
                asset number, asset no, asset name, asset tag, transformer, transformer name, transformer no,
                transformer number, equipment, equipment name, unit id, xfmr, xfmr id, tx id, trafo, trafo id,
                trafo nr, transformator, transformateur, transformador, equipo, anlage, betriebsmittel, apparatus,
                asset code, equipment code, transformer code, transformer tag, transformer ref, name of transformer,
                name of equipment, tx no, tr no, tr id, trf no, trf id, trf, xfmr no, trafo no, apparatus id,
                device, device id, tag, tag no, functional location, 设备, 设备名称, трансформатор, id]
    type: {title: Asset type, kind: text, aliases: [appr type, equipment type, equip type, apparatus type]}
    tank: {title: Compartment, kind: text, aliases: [tank name, tank type, sampled compartment]}
    sample_point:
      title: Sampling point
      kind: text
      aliases: [sample pt, sample location, sampling location, sampled from, sample source, entnahmestelle]
    date:
      title: Date
      kind: text
      aliases: [sample date, sampling date, date sampled, sampled, sampled on, sampled at, date of sample,
                date of sampling, sample date time, sample taken, date taken, taken, collection date, date collected,
                collected, collected on, date of collection, sample collection date, date drawn, draw date, sample dt,
                sampling dt, samp date, sample date/time, reading date, date and time, event date, timestamp,
                date time, date/time, device timestamp, datum, probenahme,
                probenahmedatum, probendatum, entnahmedatum, date de prelevement, date prelevement, fecha,
                fecha de muestreo, fecha muestra, data, data da coleta, дата, 日期, 取样日期, inspection date,
                measurement date, test date, date tested, date of test, analysis date, date analysed, date analyzed,
                date of analysis, tested on, lab test date, received date, date received, lab recv date, report date]
    time:
      title: Time
      kind: text
      unit: h
      aliases: [sample time, time of day, local time, zeit, uhrzeit, heure, hora, hour, hours, elapsed, elapsed time]
    position: {title: Position, kind: text, aliases: [pos, part, terminal, terminals, connection, insulation tested]}
    bushing: {title: Bushing, kind: text, aliases: [bushing position, bushing id]}
    winding: {title: Winding, kind: text, aliases: [windings, winding pair]}
    phase: {title: Phase, kind: text}
    tap: {title: Tap, kind: text, aliases: [tap position, tap pos, tap no, tap number, OLTC position, LTC position]}
    source: {title: Source, kind: text, aliases: [data source, result source, origin, measured by]}
    component: {title: Component, kind: text, aliases: [part]}
    sample: {title: Sample number, kind: text, aliases: [sample id, sample no, lab no, lab number, lab report num]}
    exclude: {title: Excluded, kind: flag, aliases: [bad sample]}
    exclude_reason: {title: Reason for exclusion, kind: text}
    exam:
      title: Exam
      kind: text
      aliases: [test, test name, parameter, parameter name, analyte, gas, gas name, property, measurement, component,
                determinand, variable, compound]
    value: {title: Value, kind: text, aliases: [result, results, reading, measured value, concentration, wert, valor]}
    value_unit: {title: Unit of the value, kind: text, aliases: [unit, units, UOM, unit of measure, einheit, unidad]}
    value_sign: {title: Sign before the value, kind: text, aliases: [qualifier, operator, prefix, sign]}
    method: {title: Test method, kind: text, aliases: [breakdown method, BDV method, dielectric method, standard]}
    event: {title: Event, kind: text, aliases: [event type, ereignis]}
    note: {title: Note, kind: text, aliases: [notes, comment, comments, remark, remarks, description]}
    load:
      title: Load
      unit: pu
      range: [0, 3]
      aliases: [loading, load factor, load ratio, last, charge, carga]
    load_a:
      title: Load current
      unit: A
      range: [0, 200000]
      aliases: [load, current, amps, phase current, IL1, IL2, IL3, Ia, Ib, Ic, current L1, current L2, current L3]
    load_mva: {title: Apparent power, unit: MVA, range: [0, 6000], aliases: [load]}
    ambient:
      title: Ambient temperature
      unit: °C
      range: [-70, 60]
      aliases: [ambient temp, amb, amb temp, T amb, T ambient, air temp, air temperature, outside temperature,
                outdoor temperature, ATI, umgebungstemperatur]
    top_oil:
      title: Top-oil temperature
      unit: °C
      range: [-60, 180]
      aliases: [top oil temp, oil temperature, oil temp, T oil, T top oil, TOT, OTI, OT, öltemperatur]
    hot_spot:
      title: Hot-spot temperature
      unit: °C
      range: [-60, 300]
      aliases: [hot spot temp, hottest spot, hottest spot temperature, winding hot spot, winding hot spot temperature,
                HST]
    frequency: {title: Frequency, unit: Hz, range: [0, 1000000000], aliases: [freq, f]}
    reference_db:
      title: Reference trace
      unit: dB
      range: [-300, 100]
      aliases: [reference, ref, baseline, fingerprint, factory, reference magnitude]
    measured_db:
      title: Measured trace
      unit: dB
      range: [-300, 100]
      aliases: [measured, test, present, magnitude, measured magnitude]

  units:
    ppm: {µL/L: 1, uL/L: 1, ppmv: 1, ppmw: 1, ppm v/v: 1, ppm w/w: 1, ppm vol: 1, ppm wt: 1, mg/kg: 1, µg/g: 1,
          ug/g: 1, mL/m3: 1, µmol/mol: 1, ppb: 0.001, ppbw: 0.001, ppbv: 0.001, µg/kg: 0.001, ug/kg: 0.001,
          ng/g: 0.001, nL/L: 0.001, mL/L: 1000}
    "%": {pct: 1, percent: 1, "wt %": 1, "% w/w": 1, "% by weight": 1}
    °C: {deg C: 1, degree C: 1, degrees C: 1, celsius: 1, oC: 1}
    K: {°C: 1, deg C: 1, kelvin: 1}
    kV: {V: 0.001, volts: 0.001, kilovolts: 1, kV rms: 1}
    MVA: {kVA: 0.001}
    A: {amp: 1, amps: 1, amperes: 1, kA: 1000}
    pu: {per unit: 1, "%": 0.01, pct: 0.01, percent: 0.01}
    h: {hr: 1, hrs: 1, hour: 1, hours: 1, min: 0.016666666666666666, minutes: 0.016666666666666666,
        s: 0.0002777777777777778, seconds: 0.0002777777777777778, d: 24, days: 24}
    Hz: {kHz: 1000, MHz: 1000000}
    mg KOH/g: {mg/g: 1, mg KOH: 1, KOH/g: 1, mg KOH/gm: 1, mg KOH g: 1, mg KOH per g: 1,
               mg of KOH/g: 1, mg of KOH/gm: 1}
    mN/m: {dyn/cm: 1, dyne/cm: 1, dynes/cm: 1, dynes: 1, mN m: 1, mJ/m2: 1, N/m: 1000}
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
    power factor: &no_temperature taken as the oil's, in %, at a temperature that is not stated
    PF: *no_temperature
    tan delta: &at_90_as_fraction taken as the oil's at 90 °C, and as a fraction unless % is stated
    tan δ: *at_90_as_fraction
    dissipation factor: *at_90_as_fraction
    DDF: *at_90_as_fraction
    resistivity: taken as the oil's at 90 °C
    furan: &as_furfural taken as 2-furfural (2FAL) alone
    furans: *as_furfural

  vague_names: [furan, furans, furanos, temp, temperature, temperatura, top oil, top oil temp, top oil temperature,
                saturation, dielectric, year of commissioning, commissioning year, commissioned, commissioning date,
                year installed, install year, installation year, year of installation, installation date,
                in service date, in service year]
  prefixes: {oil_color: [L]}
  never_all_zero: {n2: dissolved_gas}
  logger_exams: [oil_temperature, oil_power_factor_unstated]
  monitor_exams: [h2, ch4, c2h6, c2h4, c2h2, co, water, relative_saturation, bushing_power_factor, bushing_tan_delta]
  highest_of_list: [kv, mva]
  ignore: [methanol, ethanol, furfuryl, furfurol, furfuryl alcohol, 5-methyl-2-furfural, 5-methyl furfural,
           5-hydroxymethyl-2-furfural, 5-hydroxymethyl furfural, 2-acetyl furan, total furans, total furan,
           estimated DP, est DP, TDCG, TCG, total gas, propane, propylene]

  words:
    not_measured: [n/a, na, n.a., "#N/A", nan, "null", none, nm, n/m, nt, n/t, nr, n/r, not measured, not tested,
                   not available, not applicable, not reported, not determined, no data, no sample, missing, unknown,
                   pending, tbd, k.A., NaT, <NA>, \N]
    below_detection: [ND, n/d, not detected, none detected, non detect, BDL, BLD, LOD, LOQ, DL, MDL, RL, nil, trace,
                      traces, below detection, below detection limit, n.n., NWG, BQL, BLQ, PQL, TR, not detectable,
                      undetected]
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
    owners: [transformer, equipment, asset, xfmr]
    other_occasions: [next, due, previous, prior, last, retest, resample, install, commission, manufact, mfg, built,
                      service, energi, purchase, expir, calibrat, created, modified, updated, printed, export, fail]
    summary_rows: [total, totals, sum, average, avg, mean, median, minimum, maximum, min, max, std dev]
    limit_rows: [limit, limits, threshold, thresholds, grenzwert, limite]
    fillers: [dissolved, content, concentration, conc, level, value, result, gas, in, of, at, oil, by, test, DGA,
              ASTM, method, KF, gap, /, avg, average, mean, UTC, gehalt]
    filler_pattern: d\d{3,4}[a-cm]?|(?:iec|iso|en|din|is)\d{3,5}
    months:
      - [january, januar, janvier, enero, janeiro, gennaio, januari, janner]
      - [february, februar, fevrier, febrero, fevereiro, febbraio, februari]
      - [march, marz, maerz, mrz, mars, marzo, marco, maart, mrt]
      - [april, avril, abril, aprile]
      - [may, mai, mayo, maio, maggio, mei]
      - [june, juni, juin, junio, junho, giugno]
      - [july, juli, juillet, julio, julho, luglio]
      - [august, aout, agosto, augustus]
      - [september, septembre, septiembre, setembro, settembre]
      - [october, oktober, octobre, octubre, outubro, ottobre]
      - [november, novembre, noviembre, novembro]
      - [december, dezember, decembre, diciembre, dezembro, dicembre]
