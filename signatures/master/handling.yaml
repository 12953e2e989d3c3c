format: 3

# Results that say how the oil must be handled, and nothing about the unit's health. They give a notice, and take no
# part in the diagnosis. The texts are model-labelled, and are no legal advice.
families:
  handling: {title: Handling of the oil, form: oil_sample, source: laboratory, cost: 3, valid_days: 36500}

exams:
  pcb:
    title: PCB
    family: handling
    location: Oil
    description: Polychlorinated biphenyls, in total.
    aliases: [PCBs, total PCB, total PCBs, PCB total, PCBs total, PCB content, PCB concentration, PCB level,
              polychlorinated biphenyls, polychlorinated biphenyl, total Aroclor, total Aroclors, Aroclor total,
              Aroclors, sum of PCBs, D4059, IEC 61619, EPA 8082, PCB Gehalt, polychlorierte Biphenyle, BPC,
              bifenilos policlorados, bifenilas policloradas, polychlorobiphényles, policlorobifenili, ПХБ, 多氯联苯]
    unit: ppm
    units: &by_weight {µg/g: 1, ug/g: 1, ppb: 0.001, µg/kg: 0.001, ug/kg: 0.001}
    range: [0, 1000000]
    words: {negative: normal, positive: abnormal}
    handling:
      sum_of: [aroclor_1242, aroclor_1254, aroclor_1260]
      bands:
        contaminated:
          from: 50
          title: PCB-contaminated oil
          text: >-
            Wear gloves and eye protection to draw oil. Keep the oil, samples and rags apart as PCB waste, and do not
            pass the oil through plant that serves clean units. Follow the local rules for labels and spills.
        high:
          from: 500
          title: PCB oil
          text: >-
            Only people who are trained for PCB may draw or handle this oil. Treat the oil and all that it touches as
            PCB waste, and report any leak at once. Follow the local rules for labels, registration and disposal.
      after_work: The oil was worked on later ({date}). This notice stands until a new test replaces the result.
      origin: {source: Usual regulatory lines for PCB, confirmed: unconfirmed, note: The local law may set others.}
  aroclor_1242: &aroclor {title: Aroclor 1242, aliases: [A1242, PCB 1242], family: handling, location: Oil, unit: ppm,
                          units: *by_weight, range: [0, 1000000]}
  aroclor_1254: {<<: *aroclor, title: Aroclor 1254, aliases: [A1254, PCB 1254]}
  aroclor_1260: {<<: *aroclor, title: Aroclor 1260, aliases: [A1260, PCB 1260]}
