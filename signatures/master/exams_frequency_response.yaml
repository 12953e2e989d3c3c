format: 3

# The region that changed chooses the fault. IEC 60076-18's regions, second-hand and without limits: the core up to
# 2 kHz, the windings up to 1 MHz, and leads and earthing above that, which are not judged.
exams:
  sweep_frequency_response: {title: Sweep frequency response, family: frequency_response, location: Core and windings, part: winding}
  sfra_low_band:
    <<: &sfra
      family: frequency_response
      description: R = −log₁₀(1 − r), with r the correlation of the trace with its reference.
      unit: ""
      range: [-0.31, 10]
      reports_as: sweep_frequency_response
    title: Trace agreement R, 1 to 100 kHz
    part: winding
    limits:
      - below: {marginal: 2, abnormal: 1, unacceptable: 0.6}
        origin: &dlt_911 {source: dlt_911, confirmed: two_sources}
  sfra_mid_band:
    <<: *sfra
    title: Trace agreement R, 100 to 600 kHz
    part: winding
    limits:
      - {below: {marginal: 1, abnormal: 0.6}, origin: *dlt_911}
  sfra_high_band:
    <<: *sfra
    title: Trace agreement R, 600 to 1000 kHz
    part: winding
    limits:
      - below: {marginal: 0.6}
        origin: {source: dlt_911, confirmed: two_sources, note: "Not normal, but the standard gives no verdict."}
        model_labelled: [marginal]
  impulse_frequency_response:
    {title: Impulse frequency response, family: frequency_response, location: Core and windings, part: winding}

  # The core's inductance sets the level here. A shorted turn keeps the flux out of the core, and so raises the level.
  # A magnetised core does the same, but less, and leaves the higher bands alone.
  sfra_low_frequency_rise:
    title: Rise of the frequency response below 1 kHz
    <<: &level {family: frequency_response, location: Core and windings, part: winding, unit: dB, range: [0, 500]}
    description: How far the trace lies above its reference, on average from 20 Hz over log frequency.
    limits:
      - above: {marginal: 1, abnormal: 3, unacceptable: 10}
        origin: {source: model-labelled, note: Set by induced shorts in one laboratory winding.}
  sfra_low_frequency_fall:
    title: Fall of the frequency response below 1 kHz
    <<: *level
    description: How far the trace lies below its reference, on average from 20 Hz over log frequency.
    limits:
      - {above: {marginal: 3, unacceptable: 10}, origin: {source: model-labelled}}

# No specialist has reviewed these.
decision:
  rules:
    trace_of_shorted_turns:
      title: The frequency response is that of shorted turns
      about: each_finding
      when: {finding: [sfra_low_frequency_rise], finding.grade: &bad [abnormal, unacceptable]}
      unless: [{finding.grade: [abnormal], grade.sweep_frequency_response: [normal, marginal, unknown]}]
      condition: urgent
      instructions: [do_not_energise]
    trace_risen_at_low_frequency_alone:
      title: The frequency response has risen at low frequency alone
      about: each_fault
      when:
        fault: [winding.shorted_turns]
        grade.sfra_low_frequency_rise: [abnormal]
        grade.sweep_frequency_response: [normal]
      unless: [{grade.turns_ratio: *bad}, {grade.excitation_current: *bad}, {grade.leakage_reactance: *bad}]
      instead_of: [likely_serious_fault, possible_critical_fault]
      condition: alert
      verdict: A magnetised core, or shorted turns
      action: Demagnetise the core, and repeat the trace. If it is still high, test the ratio and the excitation current.
    trace_far_below_its_reference:
      title: The frequency response lies far below its reference
      about: each_finding
      when: {finding: [sfra_low_frequency_fall], finding.grade: [unacceptable]}
      instead_of: [unacceptable_result]
      condition: alert
      action: >-
        Check the leads, the connection and the tap, and that the reference is of a sound winding. If the trace is
        confirmed, measure the winding resistance to find an open circuit.
