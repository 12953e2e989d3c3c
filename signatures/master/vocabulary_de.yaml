format: 3

# German. Model-labelled.
exams:
  h2: {aliases: [Wasserstoff]}
  ch4: {aliases: [Methan]}
  c2h6: {aliases: [Ethan, Äthan]}
  c2h4: {aliases: [Ethylen, Ethen, Äthylen]}
  c2h2: {aliases: [Acetylen, Ethin, Azetylen]}
  co: {aliases: [Kohlenmonoxid, Kohlenstoffmonoxid]}
  co2: {aliases: [Kohlendioxid, Kohlenstoffdioxid]}
  o2: {aliases: [Sauerstoff]}
  n2: {aliases: [Stickstoff]}
  oil_temperature: {aliases: [Öltemperatur, Oeltemperatur, Probentemperatur, Entnahmetemperatur]}
  water: {aliases: [Wasser, Wassergehalt, Ölfeuchte, Feuchte]}
  breakdown_voltage:
    aliases: [Durchschlagspannung, Durchschlagsspannung, Durchschlagfestigkeit, Durchschlagsfestigkeit]
  acid_number: {aliases: [Neutralisationszahl, Säurezahl, Saeurezahl, NZ]}
  interfacial_tension: {aliases: [Grenzflächenspannung, Grenzflaechenspannung]}
  oil_dissipation_factor_90c: {aliases: [Verlustfaktor, dielektrischer Verlustfaktor]}
  oil_color: {aliases: [Farbzahl, Farbe]}
  inhibitor: {aliases: [Inhibitorgehalt]}
  sulfur: {aliases: [korrosiver Schwefel]}
  furfural: {aliases: [Furane]}
  dp: {aliases: [Polymerisationsgrad]}
  insulation_resistance: {aliases: [Isolationswiderstand]}
  polarization_index: {aliases: [Polarisationsindex]}

nameplate:
  site: {aliases: [Standort, Umspannwerk, UW, Kraftwerk, Aufstellungsort]}
  name: {aliases: [Bezeichnung]}
  serial: {aliases: [Seriennummer, Serien Nr, Fabriknummer, Fabrik Nr, Fabrikationsnummer, Werknummer]}
  manufacturer: {aliases: [Hersteller, Fabrikat]}
  year: {aliases: [Baujahr, Herstelljahr]}
  kv: {aliases: [Nennspannung, Bemessungsspannung, Oberspannung, Spannung]}
  mva: {aliases: [Nennleistung, Bemessungsleistung, Leistung]}
  cooling: {aliases: [Kühlung, Kühlart, Kühlungsart]}
  fluid: {aliases: [Ölsorte, Isolierflüssigkeit]}

asset_types:
  transformer: {aliases: [transformator]}
  tap_changer: {aliases: [Stufenschalter]}

intake:
  fields:
    asset: {aliases: [Trafo, Trafo Nr, Transformator, Betriebsmittel, Anlage]}
    sample_point: {aliases: [Entnahmestelle]}
    date:
      aliases: [Probenahmedatum, Probenahme, Probendatum, Entnahmedatum, Datum der Probenahme, Datum, Zeitstempel,
                Prüfdatum, Analysedatum]
    time: {aliases: [Zeit, Uhrzeit]}
    sample: {aliases: [Probennummer, Proben Nr]}
    exam: {aliases: [Prüfung, Messgröße]}
    value: {aliases: [Wert, Messwert, Ergebnis]}
    value_unit: {aliases: [Einheit]}
    method: {aliases: [Verfahren, Norm]}
    event: {aliases: [Ereignis]}
    note: {aliases: [Bemerkung, Bemerkungen, Kommentar]}
    load: {aliases: [Last, Auslastung]}
    load_a: {aliases: [Strom]}
    ambient: {aliases: [Umgebungstemperatur, Außentemperatur]}
    top_oil: {aliases: [Öltemperatur]}
    winding: {aliases: [Wicklung]}
    bushing: {aliases: [Durchführung]}
    tap: {aliases: [Stufe]}
  topics:
    bushing: {aliases: [Durchführung, Durchführungen]}
    power_factor: {aliases: [Verlustfaktor]}
    capacitance: {aliases: [Kapazität]}
    winding: {aliases: [Wicklung]}
    resistance: {aliases: [Widerstand, Wicklungswiderstand]}
    turns_ratio: {aliases: [Übersetzung, Übersetzungsverhältnis]}
    excitation: {aliases: [Magnetisierungsstrom, Leerlaufstrom]}
    impedance: {aliases: [Kurzschlussimpedanz, Kurzschlussspannung]}
    deviation: {aliases: [Abweichung]}
    tap: {aliases: [Stufe]}
  languages:
    de:
      title: German
      origin: {source: model-labelled}
      joiners: [der, des, im, bei, nach]
      fillers: [Gehalt, gelöst, Öl, Wert, VDE]
      not_results: [Luft, Luftfeuchte, Umgebung, Grenzwert, Nr, Nummer, Auftrag, Alter, Gewicht, Ölmenge, Dichte,
                    Viskosität, Flammpunkt, Summe]
      not_names: [Labor, Probenehmer, Prüfer, Befund, Bewertung, Zustand, Grund, Wetter, Aussehen]
