format: 3

# English. Model-labelled.
# Case, spacing, punctuation, accents and subscripts do not matter. An id and a title always work, and need not be
# repeated. Where several columns could be the asset or the date, the one named first is taken.
exams:
  c2h4: {aliases: [ethene, etylene, ethelene, ethilene]}
  c2h2: {aliases: [ethyne, acethylene, acetelene, acetyline]}
  co: {aliases: [C0, carbon mono, monoxide]}
  co2: {aliases: [C02, dioxide]}
  o2: {aliases: [oxigen, O2 + Ar, oxygen + argon]}
  oil_temperature:
    aliases: [oil temp, fluid temp, fluid temperature, liquid temperature, sample temp, sample temperature,
              sampling temperature, oil sample temperature, oil sample temp, temp, temperature, top oil, top oil temp,
              top oil temperature]
  water: {aliases: [H2O, H20, moisture, moist, karl fischer, D1533, WC]}
  relative_saturation:
    aliases: [rel saturation, rel sat, water saturation, moisture saturation, saturation, RS, "water % sat", "% sat"]
  water_in_paper: {aliases: [moisture in paper, paper moisture, paper water, moisture by dry weight]}
  breakdown_voltage:
    aliases: [BDV, BD voltage, breakdown, breakdown strength, dielectric, dielectric strength, dielectric breakdown,
              dielectric breakdown voltage, dielectric rigidity, electric strength, DBV, diel, diel str, dielectric str,
              breakdown volt, D1816, BD]
  breakdown_d1816_1mm: {aliases: [D1816 1, D1816 1 mm]}
  breakdown_d1816_2mm: {aliases: [D1816 2, D1816 2 mm]}
  breakdown_d877: {aliases: [D877]}
  breakdown_iec60156: {aliases: [IEC 156, IEC 60156]}
  acid_number:
    aliases: [acidity, acid, acid num, acid no, acidity no, acidity number, total acid number, total acidity, TAN, neutralization number,
              neutralisation number, neutralization, neutralisation, neutralization no, neutralisation no, neut no,
              neut number, NN, D974]
  interfacial_tension: {aliases: [IFT, interfacial, interfacial V, interface tension, surface tension, D971]}
  oil_power_factor: {aliases: [liquid power factor 25 C]}
  oil_power_factor_unstated: {aliases: [power factor, PF, liquid power factor, fluid power factor]}
  oil_dissipation_factor_90c:
    aliases: [dissipation factor, dielectric dissipation factor, DDF, tan delta, tan δ, tan d, tg delta, tg δ,
              loss factor]
  oil_resistivity_90c: {aliases: [resistivity, specific resistance, volume resistivity]}
  oil_color: {aliases: [color, colour, color no, colour no, color number, colour number, color index, color scale, colour scale, D1500]}
  inhibitor: {aliases: [DBPC, BHT, antioxidant]}
  sludge: {aliases: [sediment, sediment and sludge]}
  sulfur: {aliases: [sulphur, corrosive sulfur, D1275, D1275B]}
  dbds: {aliases: [dibenzyl disulfide, dibenzyl disulphide]}
  passivator: {aliases: [irgamet 39]}
  furfural: {aliases: [2FAL, FAL 2, FAL, 2-furfural, 2-furaldehyde, furaldehyde, furfuraldehyde, furan, furans]}
  hmf_5: {aliases: [5HMF, HMF, 5H2F, hmfurfural, hydroxymethyl furfural, 5-hydroxymethyl furfural,
                    5-hydroxymethyl-2-furaldehyde]}
  fol_2: {aliases: [2FOL, FOL, furfuryl alcohol, furfurylalc]}
  acf_2: {aliases: [2ACF, ACF, acetylfuran, 2-furyl methyl ketone]}
  mef_5: {aliases: [5MEF, MEF, 5M2F, mfurfural, methyl furfural, 5-methyl furfural, 5-methyl-2-furaldehyde]}
  methanol: {aliases: [MeOH, CH3OH]}
  core_earth_current: {aliases: [core ground current, core grounding current, core earthing current]}
  infrared_temperature_rise: {aliases: [infrared delta T, IR delta T, IR temperature rise, thermography delta T]}
  sudden_pressure_relay: {aliases: [sudden pressure, SPR, rapid pressure rise relay, fault pressure relay]}
  differential_relay: {aliases: [differential protection, differential trip, 87T]}
  dp: {aliases: [degree of polymerization, degree of polymerisation, DPv, paper DP, measured DP]}
  gas_relay: {aliases: [buchholz, buchholz relay]}
  pressure_relief: {aliases: [PRD, PRV, pressure relief valve, relief valve]}
  tank_oil_level: {aliases: [oil level, conservator level, conservator oil level, main tank oil level]}
  tank_leakage: {aliases: [oil leak, oil leaks, leaks, tank leaks]}
  breather: {aliases: [silica gel, desiccant]}
  fan_running: {aliases: [fans, fans running, fan operation]}
  winding_gauge: {aliases: [winding temperature indicator]}
  thermography: {aliases: [infrared, infrared scan, IR scan]}
  bushing_power_factor: {aliases: [bushing PF, C1 power factor, C1 PF, bushing C1 power factor, bushing C1 PF]}
  bushing_tan_delta: {aliases: [C1 tan delta, bushing dissipation factor]}
  turns_ratio: {aliases: [TTR error, TTR deviation, ratio error, ratio deviation, turns ratio deviation]}
  winding_power_factor: {aliases: [winding PF, insulation power factor, overall power factor, winding tan delta]}
  insulation_resistance: {aliases: [megger]}
  polarization_index: {aliases: [PI]}
  core_insulation_resistance: {aliases: [core ground resistance, core to ground resistance, core insulation]}
  sweep_frequency_response: {aliases: [SFRA, FRA]}

nameplate:
  name: {aliases: [designation]}
  site:
    aliases: [station, substation, substn name, substation name, station name, site name, plant, name of substation]
  unit: {aliases: [unit name, unit no, unit number, bank]}
  parent: {aliases: [parent asset]}
  serial: {aliases: [serial no, serial num, serial nr, S/N, SN]}
  external_id:
    aliases: [external number, external no, CMMS id, CMMS number, CMMS no, EAM id, EAM number, EAM no, ERP id, ERP number]
  manufacturer: {aliases: [mfr, mfg, make, maker]}
  year:
    aliases: [year mfg, mfg year, mfr year, year of manufacture, year manufactured, manufacture year,
              manufacturing year, manufactured, manufacture date, date of manufacture, mfg date, built, build year, YOM,
              manufacturing date, vintage, year of mfg, year of mfr, year of make, year of commissioning, commissioning year, commissioned,
              commissioning date, year installed, install year, installation year, year of installation,
              installation date, in service date, in service year]
  kv:
    aliases: [voltage, rated kV, rated voltage, voltage class, kV class, voltage rating, kV rating, kV ratings, HV,
              HV kV, high voltage, primary voltage, primary kV, nominal voltage, voltage level, voltage ratio,
              HV rated, rated HV, HV rating, HV voltage, primary winding voltage, operating voltage, operational voltage]
  mva:
    aliases: [rating, rated power, power rating, rated MVA, MVA rating, MVA ratings, max MVA, capacity, power, top MVA,
              ONAN rating, nameplate rating, nominal power]
  rated_current_a: {aliases: [rated amps]}
  cooling: {aliases: [cooling type, cooling class, cooling mode, cooling method]}
  fluid: {aliases: [fluid type, oil type, liquid, liquid type, insulating fluid, insulating liquid, insulation type]}
  paper: {aliases: [paper type, insulation paper]}
  preservation: {aliases: [oil pres, preservation type, preservation system, breathing]}
  criticality: {aliases: [importance]}
  top_oil_rise_k: {aliases: [top oil rise]}
  hot_spot_gradient_k: {aliases: [hot spot gradient]}
  oil_time_constant_h: {aliases: [tau oil]}
  winding_time_constant_h: {aliases: [tau winding]}
  typical_load_pu: {aliases: [average load, mean load]}
  typical_ambient_c: {aliases: [average ambient, mean ambient]}
  utilisation_pct: {aliases: [utilisation, utilization]}

asset_types:
  transformer:
    aliases: [XFMR, XFR, XFRM, TRN, TR, TRF, TX, TRANS, trafo, power, auto, autotransformer, distribution,
              distribution transformer, transmission, transmission transformer, substation transformer, auxiliary,
              auxiliary transformer, step down, step down transformer, grounding transformer, earthing transformer,
              rectifier transformer, furnace transformer, pad mount, padmount transformer, core form, shell form,
              core type, shell type, main tank, PTR, ICT]
  gsu: {aliases: [generator step up, generator transformer, step up, step up transformer, GSU transformer, GSUT]}
  tap_changer:
    aliases: [LTC, OLTC, DIV, SEL, diverter, diverter switch, selector, load tap changer, on load tap changer,
              LTC compartment]

events:
  oil_treated:
    aliases: [oil treatment, treated, oil processed, oil processing, fluid processed, degassed, degassing, oil degassed,
              filtered, oil filtered, oil filtration, reclaimed, oil reclaimed, oil reclamation, reconditioned,
              oil reconditioned, regenerated, oil regenerated]
  oil_replaced: {aliases: [oil replacement, oil change, oil changed, new oil, retrofill, retrofilled, refilled]}
  replaced: {aliases: [replacement, part replacement, exchanged, renewed]}
  repaired: {aliases: [repair, rewound, rewind, refurbished, overhaul, overhauled]}

intake:
  fields:
    asset:
      aliases: [asset id, equip num, transformer id, equipment id, equipment number, equipment no, equip id, equip no,
                asset number, asset no, asset name, asset tag, transformer, transformer name, transformer no,
                transformer number, equipment, equipment name, unit id, xfmr, xfmr id, tx id, trafo, trafo id,
                apparatus, asset code, equipment code, transformer code, transformer tag, transformer ref,
                name of transformer, name of equipment, tx no, tr no, tr id, trf no, trf id, trf, xfmr no, trafo no,
                apparatus id, device, device id, tag, tag no, functional location, tx code, code tx, id]
    type: {aliases: [appr type, equipment type, equip type, apparatus type]}
    tank: {aliases: [tank name, tank type, sampled compartment]}
    sample_point: {aliases: [sample pt, sample location, sampling location, sampled from, sample source]}
    date:
      aliases: [sample date, sampling date, sample day, date sampled, sampled, sampled on, sampled at, date of sample,
                date of sampling, sample date time, sample taken, date taken, taken, collection date, date collected,
                collected, collected on, date of collection, sample collection date, date drawn, draw date, sample dt,
                sampling dt, samp date, sample date/time, reading date, date and time, event date, timestamp, date time,
                date/time, device timestamp, inspection date, measurement date, test date, date tested, date of test,
                analysis date, date analysed, date analyzed, date of analysis, tested on, lab test date, received date,
                date received, lab recv date, report date]
    time: {aliases: [sample time, time of day, local time, hour, hours, elapsed, elapsed time]}
    position: {aliases: [pos, part, terminal, terminals, connection, insulation tested]}
    bushing: {aliases: [bushing position, bushing id]}
    winding: {aliases: [windings, winding pair]}
    tap: {aliases: [tap position, tap pos, tap S, tap P, tap no, tap number, OLTC position, LTC position]}
    source: {aliases: [data source, result source, origin, measured by]}
    component: {aliases: [part]}
    fault_current_ka: {aliases: [through-fault current]}
    fault_duration_s: {aliases: [clearing time]}
    sample: {aliases: [sample id, sample no, lab no, lab number, lab report num]}
    exclude: {aliases: [bad sample]}
    exam:
      aliases: [test, test name, parameter, parameter name, analyte, gas, gas name, property, measurement, component,
                determinand, variable, compound, item, items, test item]
    value: {aliases: [result, results, reading, measured value, concentration]}
    value_unit: {aliases: [unit, units, UOM, unit of measure]}
    value_sign: {aliases: [qualifier, operator, prefix, sign]}
    method: {aliases: [breakdown method, BDV method, dielectric method, standard]}
    event: {aliases: [event type]}
    note: {aliases: [notes, comment, comments, remark, remarks, description]}
    load: {aliases: [loading, load factor, load ratio, utilisation, utilization]}
    load_a:
      aliases: [load, current, amps, phase current, IL1, IL2, IL3, Ia, Ib, Ic, current L1, current L2, current L3]
    load_mva: {aliases: [load]}
    ambient:
      aliases: [ambient temp, amb, amb temp, T amb, T ambient, air temp, air temperature, outside temperature,
                outdoor temperature, ATI]
    top_oil: {aliases: [top oil temp, oil temperature, oil temp, T oil, T top oil, TOT, OTI, OT]}
    hot_spot:
      aliases: [hot spot temp, hottest spot, hottest spot temperature, winding hot spot, winding hot spot temperature,
                HST, hot spot HV, hot spot LV, hot spot MV, hot spot TV, HV hot spot, LV hot spot]
    frequency: {aliases: [freq, f]}
    reference_db: {aliases: [reference, ref, baseline, fingerprint, factory, reference magnitude]}
    measured_db: {aliases: [measured, test, present, magnitude, measured magnitude]}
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
    third_winding: {aliases: [Y, TV, tertiary]}
    fan: {aliases: [fan]}
    tap_changer: {aliases: [OLTC, LTC, on load tap changer, load tap changer]}
    pump: {aliases: [pump]}
  sources:
    laboratory: {aliases: [lab, laboratory, offline, off line, manual, manual sample, lab sample, syringe]}
    monitor: {aliases: [monitor, online, on line, online monitor, online DGA, DGA monitor, sensor]}
    field: {aliases: [field, portable, on site, onsite, field test, in situ]}
  languages:
    en:
      title: English
      origin: {source: model-labelled}
      joiners: [of, the]
      not_results: [ambient, air, humidity, weather, limit, limits, threshold, previous, prior, id, "no", nr, num,
                    number, code, order, report, row, index, score, rank, class, label, status, flag, count, year, age,
                    days, interval, latitude, longitude, lat, lon, volume, gallons, litres, liters, weight, mass, cost,
                    price, total, sum, estimated, predicted, expectation, density, gravity, viscosity, flash, pour, PCB,
                    phases, frequency, attention, rate, per day, alarm, caution, ROC, instrument, test voltage]
      not_names: [lab, laboratory, sampler, sampled by, technician, analyst, operator, engineer, tester, tested by,
                  instrument, container, syringe, bottle, reason, label, fault, diagnosis, condition, status, result,
                  recommendation, action, weather, appearance, visual, note, notes, comment, comments, remark, remarks,
                  sample, report, order, source, type, witness, test name, name 1, name 2]
