format: 3

# Chinese. Model-labelled.
exams:
  h2: {aliases: [氢气, 氢, 氫氣]}
  ch4: {aliases: [甲烷]}
  c2h6: {aliases: [乙烷]}
  c2h4: {aliases: [乙烯]}
  c2h2: {aliases: [乙炔]}
  co: {aliases: [一氧化碳]}
  co2: {aliases: [二氧化碳]}
  o2: {aliases: [氧气, 氧氣]}
  n2: {aliases: [氮气, 氮氣]}
  oil_temperature: {aliases: [油温, 取样油温]}
  water: {aliases: [微水, 水分, 含水量, 水含量]}
  breakdown_voltage: {aliases: [击穿电压, 耐压, 擊穿電壓]}
  acid_number: {aliases: [酸值, 酸价]}
  interfacial_tension: {aliases: [界面张力]}
  oil_dissipation_factor_90c: {aliases: [介质损耗因数, 介损, 油介损]}
  oil_resistivity_90c: {aliases: [体积电阻率]}
  oil_color: {aliases: [色度]}
  furfural: {aliases: [糠醛]}
  methanol: {aliases: [甲醇]}
  core_earth_current: {aliases: [铁芯接地电流, 铁心接地电流]}
  dp: {aliases: [聚合度]}
  insulation_resistance: {aliases: [绝缘电阻]}
  polarization_index: {aliases: [极化指数]}

nameplate:
  site: {aliases: [变电站, 变电站名称, 站名, 厂站, 變電所]}
  serial: {aliases: [出厂编号, 出厂序号, 序列号]}
  manufacturer: {aliases: [生产厂家, 制造厂, 厂家]}
  model: {aliases: [型号, 设备型号]}
  year: {aliases: [出厂年份, 出厂日期, 制造年份, 生产日期]}
  kv: {aliases: [电压等级, 额定电压]}
  mva: {aliases: [额定容量, 容量]}
  cooling: {aliases: [冷却方式]}

asset_types:
  transformer: {aliases: [变压器, 主变]}
  tap_changer: {aliases: [有载分接开关, 分接开关]}

intake:
  fields:
    asset: {aliases: [设备名称, 设备编号, 设备, 变压器, 变压器名称, 变压器编号, 主变, 运行编号]}
    type: {aliases: [设备类型]}
    sample_point: {aliases: [取样部位]}
    date: {aliases: [取样日期, 采样日期, 取样时间, 采样时间, 日期, 试验日期, 检测日期, 分析日期]}
    time: {aliases: [时间]}
    sample: {aliases: [样品编号]}
    exam: {aliases: [试验项目, 检测项目, 项目]}
    value: {aliases: [数值, 结果, 检测结果]}
    value_unit: {aliases: [单位]}
    note: {aliases: [备注]}
    load: {aliases: [负载率, 负荷]}
    load_a: {aliases: [电流, 负荷电流]}
    ambient: {aliases: [环境温度]}
    top_oil: {aliases: [顶层油温, 油温]}
    phase: {aliases: [相别]}
  languages:
    zh:
      title: Chinese
      origin: {source: model-labelled}
      fillers: [含量, 浓度, 油中, 溶解]
      not_results: [环境, 湿度, 注意值, 序号, 编号, 总烃, 密度, 闪点, 油重]
      not_names: [试验人员, 结论, 故障类型, 状态, 天气, 原因]
