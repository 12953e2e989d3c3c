format: 3

settings:
  gas_standard: ieee_2019
  oil_standard: ieee

grade_words:
  normal: normal
  ok: normal
  good: normal
  pass: normal
  passed: normal
  acceptable: normal
  satisfactory: normal
  no change: normal
  marginal: marginal
  fair: marginal
  questionable: marginal
  abnormal: abnormal
  poor: abnormal
  bad: abnormal
  fail: abnormal
  failed: abnormal
  change: abnormal
  changed: abnormal
  fluctuating: abnormal
  interruption: abnormal
  interrupted: abnormal
  unacceptable: unacceptable
  critical: unacceptable

sources:
  model-labelled: model-labelled
  inl_2014: Idaho National Laboratory, report on diagnostic and prognostic models for generator step-up transformers, 2014
  ieee_c57_104_2019: IEEE C57.104-2019
  ieee_c57_104_2008: IEEE C57.104-2008
  ieee_c57_106: IEEE C57.106-2015
  ieee_c57_146: IEEE C57.146
  ieee_c57_147: IEEE C57.147-2018
  ieee_c57_152: IEEE C57.152
  ieee_c57_155: IEEE C57.155-2014
  ieee_c57_19: IEEE C57.19.01
  ieee_c57_91: IEEE C57.91
  ieee_43: IEEE 43
  iec_60599: IEC 60599
  iec_61464: IEC TR 61464
  iec_60422: IEC 60422:2024
  iec_62975: IEC 62975:2021
  iec_60076_7: IEC 60076-7
  duval: Duval's triangles
  duval_2014: Duval and Lamarre, IEEE Electrical Insulation Magazine 30(6), 2014
  neta: NETA ATS
  field_practice: Field-test practice
  cigre_157: CIGRE brochure 157
  iso_10816: ISO 10816-1
  dlt_911: DL/T 911
  solubility: Published water solubility of insulating liquids
  cnaim: Ofgem, DNO Common Network Asset Indices Methodology v2.1
