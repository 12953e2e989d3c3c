format: 2
decision:
  rules:
    damp_oil:
      title: The oil is damp
      when:
        value.water:
          above: 15
      condition: alert
      instructions:
      - no_overload
planning:
  currency: EUR
