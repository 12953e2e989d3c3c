format: 1

survival:
  transformer:
    origin: {source: model-labelled}
    lifetimes: survival_by_age
    # CIGRE found 1,159 failures in over 425,000 unit-years, and 964 in 167,459. Those include wear, so this is gloomy.
    random_rate_per_year: 0.003
    least_condition_factor: 0.5
    most_condition_factor: 5
    wear_out: {paper: paper_life}
    disagreement_factor: 2
    while_urgent: No figure is given while the unit has an urgent fault. Paper in good condition does not mean that the unit is safe.
    while_alert: A suspected fault may end the unit's service sooner than this figure allows for.
    longer_because: Each covers one cause, and a unit leaves service by whichever comes first.
    shorter_because: It is the life of one part or one mechanism, and the service life does not count it.
