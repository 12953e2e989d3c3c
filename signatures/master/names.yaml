format: 2

# Other names for exams, nameplate fields, asset types and events. Case, spacing, punctuation, accents and subscripts
# do not matter. An id and a title always work, and need not be repeated here.

exams:
  h2: {aliases: [hydrogene, hidrogeno, hidrogenio, idrogeno, wasserstoff, waterstof, hidrogen, водород, Н2, 氢气]}
  ch4: {aliases: [methan, metane, metano, methaan, metan, метан, СН4, 甲烷]}
  c2h6: {aliases: [ethan, etane, etano, ethaan, etan, этан, С2Н6, 乙烷]}
  c2h4:
    aliases: [ethene, ethylen, ethen, etileno, etilene, etheen, etilen, etylen, etylene, ethelene, ethilene, этилен,
              С2Н4, 乙烯]
  c2h2:
    aliases: [ethyne, acetylen, ethin, acetileno, acetilene, acetyleen, asetilen, acethylene, acetelene, acetyline,
              ацетилен, С2Н2, 乙炔]
  co:
    aliases: [C0, carbon mono, monoxide, kohlenmonoxid, kohlenstoffmonoxid, monoxyde de carbone, monoxido de carbono,
              monossido di carbonio, koolmonoxide, оксид углерода, СО, 一氧化碳]
  co2:
    aliases: [C02, dioxide, kohlendioxid, kohlenstoffdioxid, dioxyde de carbone, dioxido de carbono,
              anidride carbonica, kooldioxide, диоксид углерода, СО2, 二氧化碳]
  o2:
    aliases: [oxigen, oxygene, oxigeno, oxigenio, ossigeno, sauerstoff, zuurstof, O2 + Ar, oxygen + argon, кислород,
              О2, 氧气]
    units: &air {"%": 10000, "vol %": 10000, "% v/v": 10000}
  n2: {aliases: [azote, azoto, nitrogeno, nitrogenio, stickstoff, stikstof, азот, 氮气], units: *air}

  oil_temperature:
    aliases: [oil temp, fluid temp, fluid temperature, liquid temperature, sample temp, sample temperature,
              sampling temperature, oil sample temperature, oil sample temp, temp, temperature, top oil, top oil temp,
              top oil temperature, öltemperatur, oeltemperatur, temperature huile, temperatura aceite, temperatura, 油温]
  water:
    aliases: [H2O, H20, moisture, moist, karl fischer, wasser, wassergehalt, feuchte, eau, teneur en eau, agua,
              contenido de agua, teor de agua, humedad, umidade, acqua, влагосодержание, 微水, 水分, D1533]
  relative_saturation: {aliases: [rel saturation, rel sat, water saturation, moisture saturation, saturation, RS,
                                  water % sat, "% sat"]}
  water_in_paper: {aliases: [moisture in paper, paper moisture, paper water, moisture by dry weight]}
  breakdown_voltage:
    aliases: [BDV, BD voltage, breakdown, breakdown strength, dielectric, dielectric strength, dielectric breakdown,
              dielectric breakdown voltage, dielectric rigidity, electric strength, DBV, diel, diel str, dielectric str,
              breakdown volt, durchschlagspannung,
              durchschlagsspannung, tension de claquage, rigidite dielectrique, rigidez dielectrica,
              rigidez dieletrica, пробивное напряжение, 击穿电压, D1816]
  breakdown_d1816_1mm: {aliases: [D1816 1, D1816 1 mm]}
  breakdown_d1816_2mm: {aliases: [D1816 2, D1816 2 mm]}
  breakdown_d877: {aliases: [D877]}
  breakdown_iec60156: {aliases: [IEC 156, IEC 60156]}
  acid_number:
    aliases: [acidity, acid, acid num, acid no, total acid number, total acidity, TAN, neutralization number,
              neutralisation number, neutralization, neutralisation, neutralization no, neutralisation no, neut no,
              neut number, NN, neutralisationszahl, saurezahl, saeurezahl, acidite, indice d'acidite, acidez,
              indice de neutralizacion, кислотное число, 酸值, D974]
  interfacial_tension:
    aliases: [IFT, interfacial, interfacial V, interface tension, surface tension, grenzflachenspannung,
              grenzflaechenspannung, tension interfaciale, tension interfacial, tensao interfacial, 界面张力, D971]
  oil_power_factor: {aliases: [liquid power factor 25 C]}
  oil_power_factor_unstated:
    title: Oil power factor, temperature not stated
    family: oil_quality
    location: Oil
    description: >-
      Marginal where it would fail at 25 °C, abnormal where it would fail even at 100 °C. Give the temperature for a
      sharper answer.
    aliases: [power factor, PF, liquid power factor, fluid power factor, factor de potencia, fator de potencia]
    unit: "%"
    range: [0, 100]
    reports_as: oil_power_factor
    limits:
      - when: {fluid: [mineral]}
        above: {marginal: 0.5, abnormal: 5}
        origin: {source: model-labelled, note: The limits of IEEE C57.106 at 25 °C and at 100 °C.}
  oil_dissipation_factor_90c:
    aliases: [dissipation factor, dielectric dissipation factor, DDF, tan delta, tan δ, tan d, tg delta, tg δ,
              loss factor, verlustfaktor]
    units: {"%": 0.01, abs: 1}
  oil_resistivity_90c: {aliases: [resistivity, specific resistance, volume resistivity]}
  oil_color: {aliases: [color, colour, color number, colour number, color index, color scale,
                        colour scale, farbzahl, farbe, couleur, D1500]}
  inhibitor: {aliases: [DBPC, BHT, antioxidant], units: {ppm: 0.0001, mg/kg: 0.0001}}
  sludge: {aliases: [sediment, sediment and sludge]}
  sulfur:
    aliases: [sulphur, corrosive sulfur, D1275, D1275B]
    # The copper-strip tarnish levels by which ASTM D1275 reports (from memory, unconfirmed).
    words: {1a: normal, 1b: normal, 2a: normal, 2b: normal, 2c: normal, 2d: normal, 2e: normal, 3a: normal,
            3b: normal, 4a: abnormal, 4b: abnormal, 4c: abnormal}
  dbds: {aliases: [dibenzyl disulfide, dibenzyl disulphide]}
  passivator: {aliases: [irgamet 39]}
  furfural:
    aliases: [2FAL, FAL, 2-furfural, 2-furaldehyde, furaldehyde, 2-furfuraldehyde, furfuraldehyde, furan, furans,
              furanos, 糠醛]
    # Laboratories use these for ppb and ppm, although a litre of oil weighs about 0.88 kg.
    units: {µg/L: 0.001, ug/L: 0.001, mg/L: 1}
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
  site: {aliases: [station, substation, substn name, substation name, station name, site name, plant, standort,
                   name of substation]}
  unit: {aliases: [unit name, unit no, unit number, bank]}
  parent: {aliases: [parent asset]}
  serial: {aliases: [serial no, serial num, serial nr, S/N, SN, seriennummer, numero de serie]}
  manufacturer: {aliases: [mfr, mfg, make, maker, hersteller, fabricant, fabricante]}
  year:
    aliases: [year mfg, mfg year, mfr year, year of manufacture, year manufactured, manufacture year,
              manufacturing year, manufactured, manufacture date, date of manufacture, mfg date, built, build year,
              YOM, vintage, baujahr, year of mfg, year of mfr, year of make, year of commissioning, commissioning year,
              commissioned, commissioning date, year installed, install year, installation year, year of installation,
              installation date, in service date, in service year]
  kv:
    aliases: [voltage, rated kV, rated voltage, voltage class, kV class, voltage rating, kV rating, kV ratings, HV,
              HV kV, high voltage, primary voltage, primary kV, nominal voltage, voltage level, voltage ratio,
              nennspannung]
  mva:
    aliases: [rating, rated power, power rating, rated MVA, MVA rating, MVA ratings, max MVA, capacity, power,
              top MVA, nennleistung]
  rated_current_a: {aliases: [rated amps]}
  cooling:
    aliases: [cooling type, cooling class, cooling mode, cooling method, kuhlung, kühlart]
    choices:
      ONAN: [OA, KNAN, LNAN]
      ONAF: [FA, KNAF, LNAF]
      OFAF: [FOA, KFAF]
      OFWF: [FOW, KFWF]
      ODAF: [KDAF]
      ODWF: [KDWF]
  fluid:
    aliases: [fluid type, oil type, liquid, liquid type, insulating fluid, insulating liquid]
    choices:
      mineral: [oil, mineral oil, min, MO, naphthenic, paraffinic, transformer oil, mineralöl]
      natural_ester: [ester, NE, FR3, envirotemp, envirotemp FR3, vegetable, vegetable oil, soy, soybean, rapeseed,
                      midel eN, natural ester oil]
      sunflower_ester: [sunflower, biotemp]
      synthetic_ester: [SE, midel, midel 7131]
      silicone: [sil, silicon, silicone oil, silicone fluid]
      other: [askarel, PCB, R-temp, HMWH, LFH, perc, wecosol]
  paper:
    aliases: [paper type, insulation paper]
    choices:
      kraft: [plain, normal, standard, kraft paper, non upgraded, not upgraded, non thermally upgraded, 55 C]
      upgraded: [thermally upgraded, thermally upgraded kraft, thermally upgraded paper, upgraded kraft, TUK, TUP,
                 TU, insuldur, 65 C]
  preservation:
    aliases: [oil pres, preservation type, preservation system, breathing]
    choices:
      free_breathing: [breathing, open, breather, free breather, conservator, open conservator, desiccant,
                       desiccant breathing, dessicant breathing, silica gel]
      sealed: [hermetic, hermetically sealed, sealed tank]
      gas_blanket: [nitrogen, N2, nitrogen blanket, N2 blanket, gas blanketed, inert gas, inert gas pressure]
      membrane: [bladder, diaphragm, air cell, rubber bag, conservator/diaphragm, conservator/bladder,
                 conservator with bladder, conservator with membrane, sealed conservator]
  inhibited: {choices: {inhibited: ["yes", "y", "true", "1"], uninhibited: ["no", "n", "false", "0"]}}
  criticality: {aliases: [importance], choices: {medium: [med, moderate, normal], critical: [very high]}}
  switching: {choices: {arcing: [resistive, reactive, diverter], selector: [non arcing]}}
  bushing_type: {choices: {oil_paper: [OIP], resin_impregnated: [RIP], resin_bonded: [RBP]}}
  conductor: {choices: {copper: [Cu], aluminium: [Al, aluminum]}}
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
              distribution transformer, transmission, transmission transformer, substation transformer,
              auxiliary, auxiliary transformer, step down, step down transformer, grounding transformer,
              earthing transformer, rectifier transformer, furnace transformer, pad mount, padmount transformer,
              core form, shell form, core type, shell type, main tank, transformator, transformateur, transformador,
              PTR, ICT]
  gsu: {aliases: [generator step up, generator transformer, step up, step up transformer, GSU transformer]}
  tap_changer:
    aliases: [LTC, OLTC, DIV, SEL, diverter, diverter switch, selector, load tap changer, on load tap changer,
              LTC compartment, stufenschalter]

events:
  oil_treated:
    aliases: [oil treatment, treated, oil processed, oil processing, fluid processed, degassed, degassing,
              oil degassed, filtered, oil filtered, oil filtration, reclaimed, oil reclaimed, oil reclamation,
              reconditioned, oil reconditioned, regenerated, oil regenerated]
  oil_replaced: {aliases: [oil replacement, oil change, oil changed, new oil, retrofill, retrofilled, refilled]}
  replaced: {aliases: [replacement, part replacement, exchanged, renewed]}
  repaired: {aliases: [repair, rewound, rewind, refurbished, overhaul, overhauled]}
