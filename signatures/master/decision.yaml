format: 3

# The rules are in the files whose names begin with `decision_`. All of this is model-labelled.
decision:
  origin: {source: model-labelled}

  instructions:
    do_not_energise:
      title: Do not energise
      text: Do not energise the unit until the cause has been found and corrected.
      weight: 100
      stops_the_unit: true
      forbids_overload: true
    take_out_of_service:
      title: Take out of service
      text: Take the unit out of service, and keep it out until the cause has been found.
      when_out_of_service: do_not_energise
      if_still_in_service: If it is still in service, take it out.
      weight: 100
      stops_the_unit: true
      forbids_overload: true
    reduce_load:
      title: Reduce the load
      text: Reduce the load for as long as the unit stays in service.
      when_out_of_service: do_not_energise
      if_still_in_service: Until it is off, reduce the load.
      weight: 10
      condition_when_ready: watch
      forbids_overload: true
    no_overload:
      title: Do not overload
      text: Do not load the unit above its rating.
      forbids_overload: true
    do_not_change_taps:
      title: Do not change taps
      text: Do not change taps, and block the automatic control, until the tap changer has been checked.

  order:
    certainty_weights: {high: 1, moderate: 0.8, low: 0.4}
    unlikely_fault_weight: 0.1
    unnamed_weight: 0.3
    failure_chance_weight: 10

  advice:
    outage_from: alert
    # A sure score leaves little doubt to settle, but nobody repairs a unit on one kind of evidence.
    further_evidence_from: alert
    most_next_exams: 5
    same_visit_days: 30
    most_deciding_exams: 5
    most_further_evidence: 2
    wording:
      needed_for_instruction: The instruction waits for this test.
      follow_up: "“{exam}” was recorded as {value}, and this test has not been made since."
      confirm_slip: The last result may be a mistake. Another sample shows which value is right.
      repeat_doubted: A result of this test is in doubt. The data-quality notes say why.
      repeat_unexplained: A repeat shows whether the odd result is true, and whether it gets worse.
      confirm_gas: A new sample shows whether the unit is making gas now, and how fast.
      further_evidence: It would give more evidence about {faults}.
      called_for_by_rule: "{rule}, and this test shows whether that did harm."
      tell_apart: It would show whether the cause is {faults}, rather than {rivals}.
      confirm_or_rule_out: It would confirm or rule out {faults}.
      retest_old: The last result ({grade}) is from {date} and out of date. It stands until the test is repeated.
      retest_after_event: The last result ({grade}) is from before {date} ({event}). A new one verifies the work.
      routine_missing: This routine test has no result on record.
