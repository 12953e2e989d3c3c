format: 3

# Italian. Model-labelled.
exams:
  h2: {aliases: [idrogeno]}
  ch4: {aliases: [metano]}
  c2h6: {aliases: [etano]}
  c2h4: {aliases: [etilene]}
  c2h2: {aliases: [acetilene]}
  co: {aliases: [monossido di carbonio, ossido di carbonio]}
  co2: {aliases: [anidride carbonica, biossido di carbonio, diossido di carbonio]}
  o2: {aliases: [ossigeno]}
  n2: {aliases: [azoto]}
  oil_temperature: {aliases: [temperatura dell'olio, temp olio]}
  water: {aliases: [acqua, contenuto d'acqua]}
  breakdown_voltage: {aliases: [tensione di scarica, rigidità dielettrica, tensione di perforazione]}
  acid_number: {aliases: [acidità, numero di neutralizzazione, numero di acidità]}
  interfacial_tension: {aliases: [tensione interfacciale]}
  oil_power_factor_unstated: {aliases: [fattore di potenza]}
  oil_dissipation_factor_90c:
    aliases: [fattore di dissipazione, fattore di dissipazione dielettrica, fattore di perdita]
  oil_color: {aliases: [colore]}
  inhibitor: {aliases: [inibitore]}
  sulfur: {aliases: [zolfo corrosivo]}
  furfural: {aliases: [furani, 2-furaldeide, furfurale]}
  methanol: {aliases: [metanolo]}
  dp: {aliases: [grado di polimerizzazione]}
  insulation_resistance: {aliases: [resistenza di isolamento]}

nameplate:
  site: {aliases: [sottostazione, cabina, cabina primaria, stazione, impianto, sito]}
  serial: {aliases: [matricola, numero di serie, numero di matricola]}
  manufacturer: {aliases: [costruttore, produttore]}
  year: {aliases: [anno di costruzione, anno di fabbricazione]}
  kv: {aliases: [tensione, tensione nominale, tensione primaria]}
  mva: {aliases: [potenza, potenza nominale]}
  cooling: {aliases: [raffreddamento]}
  fluid: {aliases: [tipo di olio]}

asset_types:
  transformer: {aliases: [trasformatore]}
  tap_changer: {aliases: [commutatore]}

intake:
  fields:
    asset: {aliases: [trasformatore, apparecchiatura, macchina]}
    sample_point: {aliases: [punto di prelievo]}
    date: {aliases: [data di prelievo, data di campionamento, data, data di prova, data di analisi]}
    time: {aliases: [ora]}
    sample: {aliases: [numero di campione]}
    exam: {aliases: [prova, parametro]}
    value: {aliases: [valore, risultato]}
    value_unit: {aliases: [unità di misura, unità]}
    method: {aliases: [metodo]}
    note: {aliases: [osservazioni]}
    load: {aliases: [carico]}
    ambient: {aliases: [temperatura ambiente]}
    top_oil: {aliases: [temperatura dell'olio]}
    winding: {aliases: [avvolgimento]}
  topics:
    bushing: {aliases: [passante, passanti]}
    capacitance: {aliases: [capacità]}
    winding: {aliases: [avvolgimento, avvolgimenti]}
    resistance: {aliases: [resistenza]}
    turns_ratio: {aliases: [rapporto di trasformazione, rapporto spire]}
  languages:
    it:
      title: Italian
      origin: {source: model-labelled}
      joiners: [di, del, dell, della, d, in, nell, a]
      fillers: [contenuto, disciolto, olio, valore]
      not_results: [ambiente, aria, limite, precedente, codice, numero, età, densità, viscosità, totale]
      not_names: [laboratorio, operatore, diagnosi, stato, esito, aspetto]
