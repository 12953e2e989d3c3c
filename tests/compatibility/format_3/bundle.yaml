format: 3
layouts:
  resistance_sheet:
    title: Our winding resistance sheet
    when_headers:
    - UNIT_NO
    - H1RCENTER
    columns:
      UNIT_NO: asset
      H{phase}R{tap}:
        exam: winding_resistance_measured
        unit: mΩ
        position: H phase {phase} tap {tap}
      ERR*: ignore
    values:
      phase:
        '1': A
        '2': B
        '3': C
      tap:
        MAX: max
        CENTER: mid
    not_tested:
    - '-'
    - '0'
decision:
  instructions:
    fence_off:
      title: Fence off
      text: Fence the unit off.
  standing:
    checks:
      dry_again:
        title: A dry sample
        when:
          retest.water:
          - normal
        exams:
        - water
  rules:
    soaked:
      title: The oil is soaked
      when:
        value.water:
          above: 70
      condition: urgent
      instructions:
      - fence_off
      ends_by: release
      checks:
      - - dry_again
examples:
  soaked_unit:
    record:
    - date: today
      results:
        water: 80
    expect:
      condition: urgent
      rules:
      - soaked
exams:
  water:
    limits:
    - when:
        kind:
        - tap_changer
        fluid:
        - mineral
      above:
        marginal: 40.0
      origin:
        source: ieee_c57_106
        confirmed: unconfirmed
        note: The mildest tap-changer class.
    - when:
        fluid:
        - mineral
        oil_standard:
        - ieee
        kv:
          up_to: 69.0
      above:
        abnormal: 30.0
        unacceptable: 105.0
      origin:
        source: IEEE C57.106-2015 (second-hand, two sources agree), changed by example on 2026-12-20
        note: Our own practice
      model_labelled:
      - unacceptable
    - when:
        fluid:
        - mineral
        oil_standard:
        - ieee
        kv:
          below: 230.0
      above:
        abnormal: 25.0
        unacceptable: 75.0
      origin:
        source: ieee_c57_106
        confirmed: two_sources
      model_labelled:
      - unacceptable
    - when:
        fluid:
        - mineral
        oil_standard:
        - ieee
      above:
        abnormal: 20.0
        unacceptable: 60.0
      origin:
        source: ieee_c57_106
        confirmed: two_sources
      model_labelled:
      - unacceptable
    - when:
        fluid:
        - mineral
        kv:
          up_to: 72.5
      above:
        marginal: 30.0
        abnormal: 40.0
        unacceptable: 120.0
      origin:
        source: iec_60422
        confirmed: two_sources
      on_the_line:
      - marginal
      model_labelled:
      - unacceptable
    - when:
        fluid:
        - mineral
        kv:
          up_to: 170.0
      above:
        marginal: 20.0
        abnormal: 30.0
        unacceptable: 90.0
      origin:
        source: iec_60422
        confirmed: two_sources
      on_the_line:
      - marginal
      model_labelled:
      - unacceptable
    - when:
        fluid:
        - mineral
      above:
        marginal: 15.0
        abnormal: 20.0
        unacceptable: 60.0
      origin:
        source: iec_60422
        confirmed: two_sources
      on_the_line:
      - marginal
      model_labelled:
      - unacceptable
    - when:
        fluid:
        - natural_ester
        - sunflower_ester
        oil_standard:
        - ieee
        kv:
          up_to: 69.0
      above:
        abnormal: 450.0
        unacceptable: 1350.0
      origin:
        source: ieee_c57_147
        confirmed: one_source
      model_labelled:
      - unacceptable
    - when:
        fluid:
        - natural_ester
        - sunflower_ester
        oil_standard:
        - ieee
        kv:
          below: 230.0
      above:
        abnormal: 350.0
        unacceptable: 1050.0
      origin:
        source: ieee_c57_147
        confirmed: one_source
      model_labelled:
      - unacceptable
    - when:
        fluid:
        - natural_ester
        - sunflower_ester
        oil_standard:
        - ieee
      above:
        abnormal: 200.0
        unacceptable: 600.0
      origin:
        source: ieee_c57_147
        confirmed: one_source
      model_labelled:
      - unacceptable
    - when:
        fluid:
        - natural_ester
        - sunflower_ester
        kv:
          up_to: 72.5
      above:
        marginal: 200.0
        abnormal: 400.0
        unacceptable: 1200.0
      origin:
        source: iec_62975
        confirmed: one_source
      on_the_line:
      - marginal
      model_labelled:
      - unacceptable
    - when:
        fluid:
        - natural_ester
        - sunflower_ester
        kv:
          up_to: 170.0
      above:
        marginal: 150.0
        abnormal: 350.0
        unacceptable: 1050.0
      origin:
        source: iec_62975
        confirmed: one_source
      on_the_line:
      - marginal
      model_labelled:
      - unacceptable
    - when:
        fluid:
        - natural_ester
        - sunflower_ester
      above:
        marginal: 100.0
        abnormal: 300.0
        unacceptable: 900.0
      origin:
        source: iec_62975
        confirmed: one_source
      on_the_line:
      - marginal
      model_labelled:
      - unacceptable
