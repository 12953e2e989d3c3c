format: 3
decision:
  instructions:
    fence_off: {title: Fence off, text: Fence the unit off.}
  standing:
    checks:
      dry_again: {title: A dry sample, when: {retest.water: [normal]}, exams: [water]}
  rules:
    soaked:
      title: The oil is soaked
      when: {value.water: {above: 70}}
      condition: urgent
      instructions: [fence_off]
      ends_by: release
      checks: [[dry_again]]
examples:
  soaked_unit:
    record:
      - {date: today, results: {water: 80}}
    expect: {condition: urgent, rules: [soaked]}
