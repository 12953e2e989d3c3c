format: 2

# Spanish. Model-labelled.
nameplate:
  serial: {aliases: [serie, n serie, no serie, nro serie, no de serie, n de serie]}
  year: {aliases: [año fab, año de fabricación, año fabricación]}
  kv: {aliases: [tensión, tensión nominal]}
  mva: {aliases: [pot placa, potencia, potencia de placa, potencia nominal]}

intake:
  fields:
    date: {aliases: [fecha de muestra, fecha de prueba, fecha de ensayo]}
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
