format: 3

# Spanish. Model-labelled.
exams:
  h2: {aliases: [hidrógeno]}
  ch4: {aliases: [metano]}
  c2h6: {aliases: [etano]}
  c2h4: {aliases: [etileno, eteno]}
  c2h2: {aliases: [acetileno]}
  co: {aliases: [monóxido de carbono, monox carbono, monóxido]}
  co2: {aliases: [dióxido de carbono, diox carbono, bióxido de carbono, anhídrido carbónico]}
  o2: {aliases: [oxígeno]}
  n2: {aliases: [nitrógeno]}
  oil_temperature:
    aliases: [temperatura de aceite, temp aceite, temperatura de muestra, temperatura de muestreo, temperatura]
  water: {aliases: [agua, contenido de agua, contenido de humedad, humedad en aceite, humedad]}
  relative_saturation: {aliases: [saturación relativa]}
  breakdown_voltage:
    aliases: [rigidez dieléctrica, rigidez, tensión de ruptura, tensión disruptiva, voltaje de ruptura,
              ruptura dieléctrica, RD]
  acid_number:
    aliases: [acidez, índice de acidez, número de acidez, número ácido, índice de neutralización,
              número de neutralización]
  interfacial_tension: {aliases: [tensión interfacial, TIF]}
  oil_power_factor_unstated: {aliases: [factor de potencia, factor pot, FP]}
  oil_dissipation_factor_90c: {aliases: [factor de disipación, tangente delta, factor de pérdidas]}
  oil_resistivity_90c: {aliases: [resistividad]}
  inhibitor: {aliases: [inhibidor]}
  sludge: {aliases: [lodos, sedimentos]}
  sulfur: {aliases: [azufre corrosivo]}
  furfural: {aliases: [furanos, 2-furaldehído, furfuraldehído]}
  methanol: {aliases: [metanol]}
  differential_relay: {aliases: [relé diferencial, protección diferencial]}
  sudden_pressure_relay: {aliases: [relé de presión súbita]}
  dp: {aliases: [grado de polimerización]}
  insulation_resistance: {aliases: [resistencia de aislamiento]}
  polarization_index: {aliases: [índice de polarización]}

nameplate:
  site: {aliases: [subestación, subestación eléctrica, SSEE, estación, planta, emplazamiento]}
  unit: {aliases: [unidad]}
  name: {aliases: [nombre, denominación]}
  serial: {aliases: [número de serie, serie, n serie, no serie, nro serie, num serie]}
  manufacturer: {aliases: [fabricante, marca]}
  model: {aliases: [modelo]}
  year: {aliases: [año de fabricación, año fab, fecha de fabricación, año]}
  kv: {aliases: [tensión, tensión nominal, tensión primaria, nivel de tensión, alta tensión, voltaje]}
  mva: {aliases: [potencia, potencia nominal, potencia de placa, pot placa]}
  cooling: {aliases: [refrigeración, tipo de refrigeración, enfriamiento]}
  fluid: {aliases: [tipo de aceite, fluido]}
  criticality: {aliases: [criticidad]}

asset_types:
  transformer: {aliases: [transformador]}
  tap_changer: {aliases: [conmutador, cambiador de tomas]}

intake:
  fields:
    asset: {aliases: [transformador, código de transformador, código de equipo, equipo, activo, matrícula]}
    type: {aliases: [tipo de equipo]}
    sample_point: {aliases: [punto de muestreo]}
    date:
      aliases: [fecha de muestreo, fecha de muestra, fecha de toma, fecha de extracción, fecha, fecha y hora,
                fecha de prueba, fecha de ensayo, fecha de análisis]
    time: {aliases: [hora]}
    sample: {aliases: [número de muestra, n muestra]}
    exam: {aliases: [ensayo, prueba, parámetro]}
    value: {aliases: [valor, resultado]}
    value_unit: {aliases: [unidad, unidades]}
    method: {aliases: [método, norma]}
    event: {aliases: [evento]}
    note: {aliases: [observaciones, comentarios]}
    load: {aliases: [carga]}
    load_a: {aliases: [corriente, carga]}
    load_mva: {aliases: [carga]}
    ambient: {aliases: [temperatura ambiente, temp ambiente]}
    top_oil: {aliases: [temperatura de aceite, temp aceite]}
    position: {aliases: [posición]}
    bushing: {aliases: [boquilla, buje, borna, pasatapas]}
    winding: {aliases: [devanado, bobinado, arrollamiento]}
    phase: {aliases: [fase]}
    tap: {aliases: [toma, derivación]}
    source: {aliases: [fuente, origen]}
    component: {aliases: [componente]}
  topics:
    bushing: {aliases: [boquilla, boquillas, buje, bujes, borna, bornas, pasatapas, aisladores]}
    power_factor: {aliases: [factor de potencia, factor potencia, FP, tangente delta, factor de disipación]}
    capacitance: {aliases: [capacitancia, capacidad]}
    collar: {aliases: [collar caliente]}
    loss: {aliases: [pérdidas]}
    winding: {aliases: [devanado, devanados, bobinado, bobinados, arrollamiento, arrollamientos]}
    insulation: {aliases: [aislamiento]}
    excitation: {aliases: [excitación]}
    current: {aliases: [corriente]}
    resistance: {aliases: [resistencia, resistencia óhmica, rohm]}
    turns_ratio: {aliases: [relación de transformación, relación transformación, rtra]}
    ratio: {aliases: [relación]}
    impedance: {aliases: [reactancia de dispersión, reactancia, impedancia, impedancia de cortocircuito]}
    nameplate: {aliases: [placa, teórica, calculada]}
    measured: {aliases: [medido, medida]}
    deviation: {aliases: [desviación, variación]}
    neutral: {aliases: [de, del, prueba, ensayo, corregido, corregida]}
    phase: {aliases: [fase]}
    tap: {aliases: [toma, posición, derivación]}
    high_winding: {aliases: [AT, primario]}
    low_winding: {aliases: [BT, secundario]}
    third_winding: {aliases: [terciario]}
    fan: {aliases: [ventilador]}
    tap_changer: {aliases: [conmutador, cambiador de tomas]}
    pump: {aliases: [bomba]}
  sources:
    laboratory: {aliases: [laboratorio]}
    monitor: {aliases: [en línea, monitor en línea]}
    field: {aliases: [campo, portátil]}
  units:
    mN/m: {dinas/cm: 1, dina/cm: 1}
  languages:
    es:
      title: Spanish
      origin: {source: model-labelled}
      joiners: [de, del, la, el, en, a]
      fillers: [contenido, disuelto, concentración, aceite, valor, resultado, método, norma]
      not_results: [ambiente, aire, límite, anterior, código, número, nro, orden, informe, latitud, longitud, litros,
                    volumen, peso, edad, puntaje, densidad, viscosidad, inflamación, combustible, combustibles, total]
      not_names: [laboratorio, muestreador, técnico, responsable, diagnóstico, estado, motivo, clima, aspecto,
                  recomendación]
