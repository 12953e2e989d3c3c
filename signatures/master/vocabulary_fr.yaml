format: 3

# French. Model-labelled.
exams:
  h2: {aliases: [hydrogène]}
  ch4: {aliases: [méthane]}
  c2h6: {aliases: [éthane]}
  c2h4: {aliases: [éthylène]}
  c2h2: {aliases: [acétylène]}
  co: {aliases: [monoxyde de carbone, oxyde de carbone]}
  co2: {aliases: [dioxyde de carbone, gaz carbonique]}
  o2: {aliases: [oxygène]}
  n2: {aliases: [azote]}
  oil_temperature: {aliases: [température de l'huile, temp huile, température de prélèvement]}
  water: {aliases: [eau, teneur en eau]}
  breakdown_voltage: {aliases: [tension de claquage, rigidité diélectrique, rigidité, diélec]}
  acid_number: {aliases: [acidité, indice d'acidité, indice d'acide, indice de neutralisation]}
  interfacial_tension: {aliases: [tension interfaciale]}
  oil_power_factor_unstated: {aliases: [facteur de puissance]}
  oil_dissipation_factor_90c:
    aliases: [facteur de dissipation, facteur de dissipation diélectrique, facteur de pertes]
  oil_color: {aliases: [couleur, indice de couleur]}
  inhibitor: {aliases: [inhibiteur]}
  sulfur: {aliases: [soufre corrosif]}
  furfural: {aliases: [furanes, 2-furfuraldéhyde]}
  dp: {aliases: [degré de polymérisation]}
  insulation_resistance: {aliases: [résistance d'isolement]}
  polarization_index: {aliases: [indice de polarisation]}

nameplate:
  site: {aliases: [poste, poste source, sous-station, centrale]}
  unit: {aliases: [unité, tranche]}
  name: {aliases: [nom]}
  serial: {aliases: [numéro de série, n de série, no de série]}
  manufacturer: {aliases: [fabricant, constructeur, marque]}
  year: {aliases: [année de fabrication, année de construction, année]}
  kv: {aliases: [tension, tension nominale, tension primaire, tension assignée]}
  mva: {aliases: [puissance, puissance nominale, puissance assignée]}
  cooling: {aliases: [refroidissement, mode de refroidissement]}
  fluid: {aliases: [type d'huile]}

asset_types:
  transformer: {aliases: [transformateur]}
  tap_changer: {aliases: [changeur de prises, régleur en charge]}

intake:
  fields:
    asset: {aliases: [transformateur, transfo, équipement, appareil, repère, no équipement, n équipement,
                      numéro d'équipement]}
    type: {aliases: [type d'appareil, type d'équipement, libellé type équipement]}
    sample_point: {aliases: [point de prélèvement]}
    date: {aliases: [date de prélèvement, date d'échantillonnage, prélevé le, date d'essai, date d'analyse]}
    time: {aliases: [heure]}
    sample: {aliases: [numéro d'échantillon, n échantillon]}
    exam: {aliases: [essai, paramètre]}
    value: {aliases: [valeur, résultat]}
    value_unit: {aliases: [unité]}
    method: {aliases: [méthode, norme]}
    note: {aliases: [commentaire, commentaires, remarques, observations]}
    load: {aliases: [charge]}
    load_a: {aliases: [courant, intensité]}
    ambient: {aliases: [température ambiante]}
    top_oil: {aliases: [température de l'huile]}
    winding: {aliases: [enroulement]}
    bushing: {aliases: [traversée]}
    tap: {aliases: [prise]}
  topics:
    bushing: {aliases: [traversée, traversées]}
    capacitance: {aliases: [capacité]}
    winding: {aliases: [enroulement, enroulements]}
    turns_ratio: {aliases: [rapport de transformation]}
    current: {aliases: [courant]}
    deviation: {aliases: [écart]}
    tap: {aliases: [prise]}
  languages:
    fr:
      title: French
      origin: {source: model-labelled}
      joiners: [de, du, des, d, l, la, le, en, à, dans]
      fillers: [teneur, dissous, huile, valeur, CEI, NF]
      not_results: [ambiante, air, limite, seuil, précédent, numéro, rapport, âge, masse, densité, viscosité, éclair]
      not_names: [laboratoire, préleveur, diagnostic, état, motif, avis, aspect]
