format: 3

# The shipped layouts. Of the programs' exports, the first that fits a table is used. The usual aliases hold in all.
layouts:
  toa4:
    title: Delta-X TOA4
    from_program: true
    when_headers:
      - [equipnum, equip_num]
      - [apprtype, appr_type, acidnum, fluidtempc, totalfuran, mfurfural, hmfurfural, norm_name, sampledate]
    strip_leading_zeros: true
    type_in_id: true
    units: &furans_in_ppb {furfural: ppb, hmf_5: ppb, fol_2: ppb, acf_2: ppb, mef_5: ppb}
    columns: {kv_ratings: kv}
    fallbacks: {fq_water: water, ratedkv: kv, acetylfura: acf_2, furfurylal: fol_2}
    zero_is_unknown: [kv, mva, year, rated_current_a]
    # TOA4's own results, and its columns of numbers that no exam uses.
    ignore: &toa4_results
      [relsaturation, estdp, dewptc, dga_result, dga_diagnosis, fq_result, moisture_result, moisture_diagnosis,
       moisture_remarks, moisture_summary, furan_result, furan_remarks, furan_summary, pfratio, watersol_a,
       watersol_b, totalfuran, temp_rise,
       labreportnum, paid, container_id, opscount, is_base, airtemp, sg, flashpt, pourpt, silicon,
       pcb_result, dga_retestdays, dga_refdays, fq_retestdays, eshl, etcg, fqindex, monitorcalc, nei, posted,
       totpartpress, fluidvol, pct_impedance_hx, triphase, surveillance, has_filtration]
    hints: &toa4_hints
      - {<<: &switching {field: switching, types: [tap_changer]}, columns: [apprtype], contains: [SEL], value: selector}
      - {<<: *switching, columns: &norm [norm_name, norm_used], contains: [VACUUM], value: vacuum}
      - {<<: *switching, columns: [model], contains: [RMV, UVT, VACUTAP], value: vacuum}
      - {<<: *switching, columns: [apprtype], contains: [DIV], value: arcing}
      - {<<: *switching, columns: *norm, contains: [SELECTOR], value: selector}
      - {<<: *switching, columns: *norm, contains: [DIVERTER, RESISTIVE, REACTIVE], value: arcing}
      - {field: fluid, columns: *norm, contains: [ESTER, FR3], value: natural_ester}
      - {field: fluid, columns: *norm, contains: [SILICONE], value: silicone}

  # These two are known only from third-party readers, so the unit of their furans is not certain.
  ptx:
    title: EPRI PTX style
    from_program: true
    when_headers: [[serialnum], [badsample, moisture_ppm, d1816_2mm, iec156, pf_25c, 2fal]]
    likely_units: &likely_in_ppb {<<: *furans_in_ppb, methanol: ppb}
  insideview:
    title: Doble INSIDEVIEW style
    from_program: true
    when_headers:
      - [assetname, serial, serialnum]
      - [apprtype, acidnum, fluidtempc, d1816_1, d1816_2, pf25, pf100, totalfuran, mfurfural, hmfurfural]
    type_in_id: true
    likely_units: *likely_in_ppb
    fallbacks: {fq_water: water, acetylfura: acf_2, furfurylal: fol_2}
    ignore: *toa4_results
    hints: *toa4_hints

  tank_monitor:
    title: Monitor with a prefix for each tank
    when_headers: [["*:*ppm*", "* - *ppm*", "*:*µL/L*", "*: hydrogen*", "*: acetylene*", "*: H2*", "*: C2H2*"]]
    columns:
      "{tank}:{exam}": {exam: "{exam}", tank: "{tank}"}
      "{tank} - {exam}": {exam: "{exam}", tank: "{tank}"}
