format: 3

# The other units, result words and choices of exams and nameplate fields. Their names are in the vocabulary files.

exams:
  o2:
    units: &air {"%": 10000, "vol %": 10000, "% v/v": 10000}
  n2: {units: *air}

  oil_power_factor_unstated:
    title: Oil power factor, temperature not stated
    family: oil_quality
    location: Oil
    description: >-
      Marginal where it would fail at 25 °C, abnormal where it would fail even at 100 °C. Give the temperature for a
      sharper answer.
    unit: "%"
    range: [0, 100]
    reports_as: oil_power_factor
    limits:
      - when: {fluid: [mineral]}
        above: {marginal: 0.5, abnormal: 5}
        origin: {source: model-labelled, note: The limits of IEEE C57.106 at 25 °C and at 100 °C.}
  oil_dissipation_factor_90c:
    units: {"%": 0.01, abs: 1}
  inhibitor: {units: {ppm: 0.0001, mg/kg: 0.0001}}
  sulfur:
    # The copper-strip tarnish levels by which ASTM D1275 reports (from memory, unconfirmed).
    words: {1a: normal, 1b: normal, 2a: normal, 2b: normal, 2c: normal, 2d: normal, 2e: normal, 3a: normal,
            3b: normal, 4a: abnormal, 4b: abnormal, 4c: abnormal}
  furfural:
    # Laboratories use these for ppb and ppm, although a litre of oil weighs about 0.88 kg.
    units: {µg/L: 0.001, ug/L: 0.001, mg/L: 1}

nameplate:
  cooling:
    choices:
      ONAN: [OA, KNAN, LNAN]
      ONAF: [FA, KNAF, LNAF]
      OFAF: [FOA, KFAF]
      OFWF: [FOW, KFWF]
      ODAF: [KDAF]
      ODWF: [KDWF]
  fluid:
    choices:
      mineral: [oil, mineral oil, min, MO, naphthenic, paraffinic, transformer oil, mineral insulating oil,
                mineral insulation oil, mineralöl, aceite mineral, óleo mineral,
                huile minérale, minérale, olio minerale, minerale, minyak mineral, минеральное, 矿物油]
      natural_ester: [ester, NE, FR3, envirotemp, envirotemp FR3, vegetable, vegetable oil, soy, soybean, rapeseed,
                      midel eN, natural ester oil]
      sunflower_ester: [sunflower, biotemp]
      synthetic_ester: [SE, midel, midel 7131]
      silicone: [sil, silicon, silicone oil, silicone fluid]
      other: [askarel, PCB, R-temp, HMWH, LFH, perc, wecosol]
  paper:
    choices:
      kraft: [plain, normal, standard, kraft paper, non upgraded, not upgraded, non thermally upgraded, 55 C]
      upgraded: [thermally upgraded, thermally upgraded kraft, thermally upgraded paper, upgraded kraft, TUK, TUP,
                 TU, insuldur, 65 C]
  preservation:
    choices:
      free_breathing: [breathing, open, breather, free breather, conservator, open conservator, desiccant,
                       desiccant breathing, dessicant breathing, silica gel]
      sealed: [hermetic, hermetically sealed, sealed tank]
      gas_blanket: [nitrogen, N2, nitrogen blanket, N2 blanket, gas blanketed, inert gas, inert gas pressure]
      membrane: [bladder, diaphragm, air cell, rubber bag, conservator/diaphragm, conservator/bladder,
                 conservator with bladder, conservator with membrane, sealed conservator]
  inhibited: {choices: {inhibited: ["yes", "y", "true", "1"], uninhibited: ["no", "n", "false", "0"]}}
  criticality: {choices: {medium: [med, moderate, normal], critical: [very high]}}
  switching: {choices: {arcing: [resistive, reactive, diverter], selector: [non arcing]}}
  bushing_type: {choices: {oil_paper: [OIP], resin_impregnated: [RIP], resin_bonded: [RBP]}}
  conductor: {choices: {copper: [Cu], aluminium: [Al, aluminum]}}
