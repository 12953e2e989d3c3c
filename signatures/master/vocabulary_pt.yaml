format: 3

# Portuguese. Model-labelled.
exams:
  h2: {aliases: [hidrogênio]}
  ch4: {aliases: [metano]}
  c2h6: {aliases: [etano]}
  c2h4: {aliases: [etileno]}
  c2h2: {aliases: [acetileno]}
  co: {aliases: [monóxido de carbono, monox carbono]}
  co2: {aliases: [dióxido de carbono, diox carbono, gás carbônico]}
  o2: {aliases: [oxigênio]}
  n2: {aliases: [nitrogênio, azoto]}
  oil_temperature: {aliases: [temperatura do óleo, temp óleo, temperatura da amostra, temp amostra]}
  water: {aliases: [água, teor de água, teor de umidade, umidade no óleo, umidade, humidade]}
  breakdown_voltage: {aliases: [rigidez dielétrica, tensão de ruptura, tensão disruptiva, RD]}
  acid_number: {aliases: [acidez, índice de acidez, índice de neutralização, ind neutralização]}
  interfacial_tension: {aliases: [tensão interfacial, TIF]}
  oil_power_factor_unstated: {aliases: [fator de potência, fator pot, FP]}
  oil_dissipation_factor_90c: {aliases: [fator de dissipação, fator de perdas, perdas dielétricas]}
  oil_color: {aliases: [cor]}
  inhibitor: {aliases: [inibidor]}
  sulfur: {aliases: [enxofre corrosivo]}
  furfural: {aliases: [furanos, furfuraldeído, 2-furfuraldeído]}
  methanol: {aliases: [metanol]}
  dp: {aliases: [grau de polimerização]}
  insulation_resistance: {aliases: [resistência de isolamento]}
  polarization_index: {aliases: [índice de polarização]}

nameplate:
  site: {aliases: [subestação, usina, instalação]}
  unit: {aliases: [unidade]}
  name: {aliases: [nome]}
  serial: {aliases: [número de série, série, n série]}
  manufacturer: {aliases: [fabricante]}
  year: {aliases: [ano de fabricação, ano de fabrico, ano fab, data de fabricação]}
  kv: {aliases: [tensão, tensão nominal, classe de tensão, tensão primária]}
  mva: {aliases: [potência, potência nominal]}
  cooling: {aliases: [refrigeração, resfriamento, arrefecimento]}
  fluid: {aliases: [tipo de óleo]}

asset_types:
  tap_changer: {aliases: [comutador]}

intake:
  fields:
    asset: {aliases: [transformador, equipamento, código do equipamento, ativo]}
    type: {aliases: [tipo de equipamento]}
    sample_point: {aliases: [ponto de coleta]}
    date:
      aliases: [data da coleta, data da amostragem, data da amostra, data da colheita, data, data do ensaio,
                data da análise]
    time: {aliases: [hora]}
    sample: {aliases: [número da amostra]}
    exam: {aliases: [ensaio, parâmetro]}
    value: {aliases: [valor, resultado]}
    value_unit: {aliases: [unidade]}
    note: {aliases: [observações, observação]}
    load: {aliases: [carga, carregamento]}
    load_a: {aliases: [corrente]}
    ambient: {aliases: [temperatura ambiente]}
    top_oil: {aliases: [temperatura do óleo]}
    winding: {aliases: [enrolamento]}
    bushing: {aliases: [bucha]}
  topics:
    bushing: {aliases: [bucha, buchas]}
    power_factor: {aliases: [fator de potência, fator de dissipação]}
    capacitance: {aliases: [capacitância]}
    collar: {aliases: [colar quente]}
    winding: {aliases: [enrolamento, enrolamentos]}
    insulation: {aliases: [isolamento]}
    excitation: {aliases: [excitação]}
    current: {aliases: [corrente]}
    turns_ratio: {aliases: [relação de transformação, relação de espiras]}
    ratio: {aliases: [relação]}
    impedance: {aliases: [reatância de dispersão, impedância]}
    deviation: {aliases: [desvio, erro]}
    neutral: {aliases: [da, do, ensaio]}
  languages:
    pt:
      title: Portuguese
      origin: {source: model-labelled}
      joiners: [de, da, do, em, "no", a]
      fillers: [teor, dissolvido, concentração, óleo, NBR]
      not_results: [ambiente, ar, limite, anterior, código, número, laudo, idade, densidade, viscosidade, fulgor,
                    combustíveis]
      not_names: [laboratório, amostrador, responsável, diagnóstico, motivo, situação, aparência]
