format: 3

# Names from languages that have no vocabulary of their own. Model-labelled.
exams:
  h2: {aliases: [waterstof]}
  ch4: {aliases: [methaan, metane]}
  c2h6: {aliases: [ethaan, etane]}
  c2h4: {aliases: [etheen, etylen]}
  c2h2: {aliases: [acetyleen]}
  co: {aliases: [koolmonoxide]}
  co2: {aliases: [kooldioxide]}
  o2: {aliases: [zuurstof]}
  n2: {aliases: [stikstof]}

intake:
  fields:
    asset: {aliases: [thiết bị, tên thiết bị, máy biến áp]}
    date: {aliases: [ngày lấy mẫu]}
