format: 3

# The facts `rate.EXAM` and `ratio.EXAM/EXAM`, for a site's own rules. Model-labelled.
decision:
  rates:
    # Two results cannot tell a trend from one bad sample, and over a few weeks the scatter swamps a yearly rate.
    fewest_results: 3
    least_days: 90
    # Three samples at intervals of two years still give a rate.
    within_days: 1650
    rising: "{exam} is rising by {rate} a year: {results}."
    falling: "{exam} is falling by {rate} a year: {results}."
    steady: "{exam} is steady: {results}."
    ratio: "The ratio of {exam} to {divisor} is {ratio}: {results}."
