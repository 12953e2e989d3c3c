format: 3

# When a monitor no longer counts as watching its unit, so that the unit is overdue for a test. Model-labelled.
decision:
  monitors:
    fewest_readings: 3
    # A weekend without a connection is common, and readings often arrive in a daily file.
    silent_days: 3
    silent_intervals: 3
    # A working sensor's last digit moves from hour to hour.
    stuck_days: 3
    stuck_readings: 6
    stuck_values: 3
    replaced_by_samples: 2
    silent_text: "{monitor} has sent nothing since {date}. Check it, and test the unit another way meanwhile."
    stuck_text: "{monitor} has repeated the same values since {date}. Check it, and test the unit another way meanwhile."
