format: 3

# Is the unit making gas now? The standard's status cannot say: it is a percentile of a population, and no measure of
# danger. The decision rules read the paces and levels that are defined here.
gas:
  gassing:
    origin: {source: model-labelled}
    # Tap changers make gas by design, and are judged by their status.
    when: {kind: [transformer]}
    # Measured in one US utility's laboratory results of 10 ppm or more.
    scatter: {h2: 0.38, ch4: 0.23, c2h6: 0.29, c2h4: 0.2, c2h2: 0.39, co: 0.36}
    least_days: 28
    monitor_readings: 3
    first_energised_within_years: 5
    commissioning_days: 180

    # The fastest pace that any test gives is the answer. A rise counts until it has left the look-back, so a pace
    # lasts until later samples show that the gassing has stopped. 400 days is a year, with room for a late sample.
    tests:
      slow: {pace: slow, look_back_days: 1000, steps: 0.5, scatters: 1}
      active: {pace: active, look_back_days: 400, steps: 1, scatters: 0.5}
      quick: {pace: fast, look_back_days: 30, steps: 3, scatters: 1, within_look_back: true}
      # Between two distant samples, so much gas may have come yesterday.
      large: {pace: fast, look_back_days: 30, steps: 10, scatters: 1}

    # A fluid whose habits are not known is allowed the ethane and the carbon monoxide of those that give off most.
    measures:
      acetylene:
        title: Acetylene, ppm
        weights: {c2h2: 1}
        points_to: discharge
        limits:
          # A tap changer that shares the oil adds acetylene: IEC 60599 gives up to 280 ppm and 37 ppm a year.
          - {when: {tap_changer_oil: [communicating]}, step: 35, levels: {trace: 5, raised: 280, high: 560, extreme: 1000}}
          # IEEE C57.155 gives 13 ppm as typical of synthetic ester.
          - {when: {fluid: [synthetic_ester]}, step: 2, levels: {raised: 13, high: 35, extreme: 100}}
          # Any real acetylene matters at high voltage. China's DL/T 722 takes 1 ppm (from memory, unconfirmed).
          - {when: {kv: {from: 330}}, step: 2, levels: {trace: 1, raised: 3, high: 35, extreme: 100}}
          # The step is twice what a laboratory can detect.
          - {step: 2, levels: {trace: 2, raised: 5, high: 35, extreme: 100}}
      ethylene:
        title: Ethylene, ppm
        weights: {c2h4: 1}
        limits:
          - {when: {fluid: [synthetic_ester]}, step: 25, levels: {raised: 150, high: 500, extreme: 1000}}
          # Nine in ten units hold under 50 ppm, by Table 1 of IEEE C57.104-2019.
          - {step: 25, levels: {raised: 50, high: 500, extreme: 1000}}
      hydrogen:
        title: Hydrogen, ppm
        weights: {h2: 1}
        escapes_quickly: true
        # It scatters most, and many sound oils give it off, so its step is large. 150 ppm is the top of IEC 60599's
        # typical range, and 1,800 ppm is condition 4 of IEEE C57.104-2008.
        limits: [{step: 100, levels: {raised: 150, high: 1000, extreme: 1800}}]
      energy:
        title: The energy that made the gases, kJ/kL
        # Heats of formation in kJ/mol, over the volume of a mole: Jakob and Dukarm's normalised energy intensity.
        weights: {ch4: 77.7, c2h6: 93.5, c2h4: 104.1, c2h2: 278.3}
        divisor: 22400
        limits:
          - {when: {fluid: [natural_ester, sunflower_ester, other]}, leave_out: [c2h6], step: 0.3, levels: &energy {raised: 1.2, high: 5}}
          - {when: {tap_changer_oil: [communicating]}, leave_out: [c2h2], step: 0.3, levels: *energy}
          - {step: 0.3, levels: *energy}
      carbon_monoxide:
        title: Carbon monoxide, ppm
        weights: {co: 1}
        # Sound paper and oil make it all their life. 1,400 ppm is condition 4 of IEEE C57.104-2008.
        limits:
          - {when: {fluid: [silicone, synthetic_ester, other]}, step: 500, levels: {raised: 3000}}
          - {step: 500, levels: {raised: 1400}}

    falls: {held_from: high, held_days: 90, remembered_days: 450}
    slips:
      factor: 10
      swap_factor: 4
      unmoved_scatters: 2
      # Whatever is hot enough to make acetylene or ethylene makes methane on the way.
      unlikely_mixtures:
        acetylene_without_methane:
          ppm: {ch4: {below: 1}, c2h2: {from: 20}}
          text: There is no methane beside {c2h2} ppm of acetylene. The sample's columns may have shifted.
        ethylene_without_methane:
          ppm: {ch4: {below: 1}, c2h4: {from: 100}}
          text: There is no methane beside {c2h4} ppm of ethylene. The sample's columns may have shifted.
    stray_exam: stray_gases

    peak_factor: 1.1
    sentences:
      first: "{gas} was {now} ppm on {now_date}, with no earlier result to compare."
      alone: "{gas} was {now} ppm on {now_date}."
      rose: "{gas} rose from {start} ppm on {start_date} to {now} ppm on {now_date}."
      peaked: "{gas} rose from {start} ppm on {start_date} to {peak} ppm on {peak_date}, and was {now} ppm on {now_date}."
      fell: "{gas} fell from {peak} ppm on {peak_date} to {now} ppm on {now_date}."
      unchanged: "{gas} was {now} ppm from {start_date} to {now_date}."
      within: "{gas} stayed between {lowest} and {highest} ppm from {start_date} to {now_date}, when it was {now} ppm."
      last_reading: The monitor's last single reading was {reading} ppm.
      peak: Its highest result was {peak} ppm on {peak_date}.
      peak_reading: The monitor's highest single reading was {peak} ppm on {peak_date}.
      peak_before_work: Its highest result was {peak} ppm on {peak_date}, before work was done.
      same_day: the same day
    course_titles:
      peaked: gas that rose and fell
      rose: a slight rise of gas
      first: &unknown_age gas of unknown age
      alone: *unknown_age
      fell: falling gas
      within: &steady steady gas
      unchanged: *steady
    title_of_a_rise_without_pace: little change of gas
    # These speak of the fault gases, and of a rise over the last years. Carbon monoxide has sentences of its own.
    pace_titles:
      unknown: It is not yet known whether any fault gas is rising
      none: No fault gas has risen enough to matter
      slow: Fault gas has risen slowly
      active: Fault gas has risen
      fast: Fault gas has risen fast
    family_titles: {partial_discharge: Partial discharge, discharge: Sparking or arcing, thermal: Overheating}
