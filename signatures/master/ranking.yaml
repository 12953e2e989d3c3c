format: 3

# A noisy-OR network. These numbers rest on grades of effectiveness, not on counts, so the result is a score.
ranking:
  origin: {source: model-labelled}
  prior: 0.03
  leak: 0.005
  strengths: {low: 0.25, medium: 0.45, high: 0.7, very_high: 0.9}
  # What is left of a strength when the finding is off normal but short of the listed grade.
  weak_support: 0.05
  # A finding is less likely to be chance for each grade that it lies beyond the mildest one listed.
  leak_per_worse_grade: 0.2
  # What each further finding of a group adds to the first.
  repeat_weight: 0.1
  # Normal results together can cut the odds of a fault with a very-high finding to this share, and no further.
  very_high_floor: 0.35
  # The leak of a finding that is the by-product of a likely fault.
  by_product_leak: 0.5
  likely_score: 0.5
  possible_score: 0.25
  # A score says that a pattern matched, and not how much gas there is. So people see these words.
  likelihood_titles:
    found: Found by inspection
    likely: Likely
    possible: Possible
    too_little: Fits, but too little to matter
    unlikely: Unlikely
    not_found: Not found by inspection
  severity_weights: {low: 1, medium: 2, high: 4, critical: 8}
  least_gain_bits: 0.02

  responses:
    urgent:
      title: Act within days
      action: Repeat the test at once, and find the cause.
      act_within_days: 3
      retest_days: 3
    alert:
      title: Investigate within weeks
      action: Repeat the test to confirm it, and look for the cause.
      act_within_days: 21
      retest_days: 30
    watch:
      title: Retest sooner, or plan routine work
      action: Retest early to see whether the result stays the same or gets worse.
      act_within_days: 180
      retest_days: 180
    unknown:
      title: Not enough data
      action: Do the routine tests. Nothing can be said without them.
      retest_days: 30
    normal:
      title: Routine sampling
      action: Continue routine testing.
      retest_days: 365

priority:
  origin: {source: model-labelled}
  criticality_weights: {low: 0.5, medium: 1, high: 2, critical: 4}
  out_of_service_weight: 0.1
