format: 3

# Russian. Model-labelled.
exams:
  h2: {aliases: [водород, Н2]}
  ch4: {aliases: [метан, СН4]}
  c2h6: {aliases: [этан, С2Н6]}
  c2h4: {aliases: [этилен, С2Н4]}
  c2h2: {aliases: [ацетилен, С2Н2]}
  co: {aliases: [оксид углерода, окись углерода, монооксид углерода, угарный газ, СО]}
  co2: {aliases: [диоксид углерода, двуокись углерода, углекислый газ, СО2]}
  o2: {aliases: [кислород, О2]}
  n2: {aliases: [азот]}
  oil_temperature: {aliases: [температура масла, температура пробы]}
  water: {aliases: [влагосодержание, содержание воды, содержание влаги, вода]}
  breakdown_voltage: {aliases: [пробивное напряжение, напряжение пробоя, электрическая прочность, Uпр]}
  acid_number: {aliases: [кислотное число, КЧ]}
  interfacial_tension: {aliases: [поверхностное натяжение, межфазное натяжение]}
  oil_dissipation_factor_90c: {aliases: [тангенс угла диэлектрических потерь, тангенс угла потерь, тангенс дельта]}
  oil_color: {aliases: [цвет]}
  inhibitor: {aliases: [антиокислительная присадка, ионол]}
  furfural: {aliases: [фурфурол, 2-фурфурол]}
  methanol: {aliases: [метанол]}
  dp: {aliases: [степень полимеризации]}
  insulation_resistance: {aliases: [сопротивление изоляции]}

nameplate:
  site: {aliases: [подстанция, ПС, наименование подстанции, объект]}
  serial: {aliases: [заводской номер, зав номер, зав №, заводской №, серийный номер]}
  manufacturer: {aliases: [изготовитель, завод-изготовитель, производитель]}
  year: {aliases: [год выпуска, год изготовления]}
  kv: {aliases: [напряжение, номинальное напряжение, класс напряжения, Uном]}
  mva: {aliases: [мощность, номинальная мощность, Sном]}
  cooling: {aliases: [охлаждение, система охлаждения]}
  fluid: {aliases: [марка масла]}

asset_types:
  transformer: {aliases: [трансформатор, автотрансформатор]}
  tap_changer: {aliases: [РПН]}

intake:
  fields:
    asset: {aliases: [трансформатор, диспетчерское наименование, оборудование]}
    sample_point: {aliases: [место отбора]}
    date: {aliases: [дата отбора, дата отбора пробы, дата пробы, дата, дата испытания, дата анализа]}
    time: {aliases: [время]}
    sample: {aliases: [номер пробы]}
    exam: {aliases: [показатель, параметр]}
    value: {aliases: [значение, результат]}
    value_unit: {aliases: [единица измерения, ед изм]}
    method: {aliases: [метод]}
    note: {aliases: [примечание, примечания]}
    load: {aliases: [нагрузка]}
    load_a: {aliases: [ток, нагрузка]}
    ambient: {aliases: [температура воздуха, температура окружающей среды]}
    top_oil: {aliases: [температура масла, температура верхних слоев масла]}
    phase: {aliases: [фаза]}
    winding: {aliases: [обмотка]}
  units:
    ppm: {мкл/л: 1, мг/кг: 1, г/т: 1, "% об": 10000, "об %": 10000}
    kV: {кВ: 1}
    MVA: {МВА: 1, кВА: 0.001}
    mg KOH/g: {мг КОН/г: 1}
    mN/m: {мН/м: 1}
    °C: {°С: 1}
    MΩ: {МОм: 1}
  languages:
    ru:
      title: Russian
      origin: {source: model-labelled}
      joiners: [в, при, по]
      fillers: [содержание, концентрация, масла, масле, ГОСТ]
      not_results: [воздуха, норма, предел, номер, №, код, возраст, масса, плотность, вязкость, вспышки, сумма]
      not_names: [лаборатория, исполнитель, заключение, состояние, причина]
