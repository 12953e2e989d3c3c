format: 3

# Indonesian. Model-labelled.
exams:
  h2: {aliases: [hidrogen]}
  ch4: {aliases: [metana, metan]}
  c2h6: {aliases: [etana, etan]}
  c2h4: {aliases: [etilena, etilen, etena]}
  c2h2: {aliases: [asetilena, asetilen]}
  co: {aliases: [karbon monoksida]}
  co2: {aliases: [karbon dioksida]}
  o2: {aliases: [oksigen]}
  n2: {aliases: [nitrogen]}
  oil_temperature: {aliases: [suhu minyak, temperatur minyak, suhu sampel]}
  water: {aliases: [kadar air, kandungan air]}
  breakdown_voltage: {aliases: [tegangan tembus, kekuatan dielektrik]}
  acid_number: {aliases: [kadar asam, keasaman, angka asam, bilangan asam, angka kenetralan]}
  interfacial_tension: {aliases: [tegangan antar muka, tegangan antar permukaan]}
  oil_power_factor_unstated: {aliases: [faktor daya]}
  oil_dissipation_factor_90c: {aliases: [faktor disipasi, faktor kebocoran dielektrik]}
  oil_color: {aliases: [warna, skala warna]}
  sludge: {aliases: [sedimen, endapan]}
  furfural: {aliases: [kadar furan]}
  insulation_resistance: {aliases: [tahanan isolasi]}
  polarization_index: {aliases: [indeks polarisasi]}

nameplate:
  site: {aliases: [gardu induk, GI, nama GI, gardu, lokasi]}
  serial: {aliases: [nomor seri, no seri]}
  manufacturer: {aliases: [merk, merek, pabrikan]}
  year: {aliases: [tahun pembuatan, tahun buat, tahun produksi]}
  kv: {aliases: [tegangan, tegangan primer, tegangan nominal]}
  mva: {aliases: [daya, kapasitas, daya pengenal]}
  cooling: {aliases: [pendingin, pendinginan, sistem pendingin]}
  fluid: {aliases: [jenis minyak]}

intake:
  fields:
    asset: {aliases: [trafo, nama trafo, kode trafo, no trafo, id trafo, transformator, peralatan]}
    date:
      aliases: [tanggal sampling, tanggal pengambilan, tanggal pengambilan sampel, tanggal sampel, tanggal, tgl,
                tanggal uji, tanggal pengujian, tgl uji]
    time: {aliases: [jam, waktu]}
    exam: {aliases: [pengujian]}
    value: {aliases: [nilai, hasil, hasil uji]}
    value_unit: {aliases: [satuan]}
    method: {aliases: [metode]}
    note: {aliases: [keterangan, catatan]}
    load: {aliases: [beban]}
    load_a: {aliases: [arus, beban]}
    ambient: {aliases: [suhu lingkungan, suhu sekitar]}
    top_oil: {aliases: [suhu minyak]}
    phase: {aliases: [fasa]}
  topics:
    phase: {aliases: [fasa]}
    winding: {aliases: [belitan]}
    resistance: {aliases: [tahanan]}
    capacitance: {aliases: [kapasitansi]}
    ratio: {aliases: [rasio]}
  languages:
    id:
      title: Indonesian
      origin: {source: model-labelled}
      joiners: [dalam, pada]
      fillers: [kadar, kandungan, terlarut, minyak, nilai]
      not_results: [udara, lingkungan, batas, nomor, kode, umur, usia, jumlah, viskositas]
      not_names: [laboratorium, petugas, kondisi, rekomendasi, cuaca]
