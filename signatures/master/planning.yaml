format: 3

# The costs and the policy here are model-labelled placeholders, and a plan marks each as one until a local file sets it.
# In each list the first rule that fits counts. A local list replaces the whole list.
planning:
  # No currency is set. The amounts are of the order of prices in pounds, euros or dollars.
  replacement_cost:
    - {when: {kv: {up_to: 17.5}}, amount: 30000, per_mva: 20000, assumed_mva: 2}
    - {when: {kv: {up_to: 38}}, amount: 150000, per_mva: 15000, assumed_mva: 15}
    - {when: {kv: {up_to: 72.5}}, amount: 250000, per_mva: 15000, assumed_mva: 30}
    - {when: {kv: {up_to: 170}}, amount: 500000, per_mva: 12000, assumed_mva: 60}
    - {when: {kv: {above: 170}}, amount: 1000000, per_mva: 10000, assumed_mva: 250}
    - {amount: 250000, per_mva: 15000, assumed_mva: 30}
  # A multiple of the price, so that it holds in any currency. CNAIM's average failure costs 0.3 to 0.5 of the prices
  # above, in pounds, and CNAIM multiplies the network's part of that by 2.5 where there is no redundancy.
  failure_cost:
    - {when: {criticality: [critical]}, times_replacement: 2.5}
    - {when: {criticality: [high]}, times_replacement: 1.25}
    - {when: {criticality: [low]}, times_replacement: 0.25}
    - {times_replacement: 0.5}
  tolerable_chance:
    - {when: {criticality: [critical]}, per_year: 0.025}
    - {when: {criticality: [high]}, per_year: 0.035}
    - {when: {criticality: [low]}, per_year: 0.08}
    - {per_year: 0.05}
  # By the repairs of survival.yaml. A local `amount` or `times_replacement` takes the placeholder's place.
  repair_cost:
    bushing: {placeholder_times_replacement: 0.025, for_each_part: true}
    tap_changer: {placeholder_times_replacement: 0.05}
    inside_tank: {placeholder_times_replacement: 0.08, chance_beyond_repair: 0.5}
    cooling: {placeholder_times_replacement: 0.005}
    hot_paper: {placeholder_times_replacement: 0.05}
    fittings: {placeholder_times_replacement: 0.005}
    oil: {placeholder_times_replacement: 0.015}
    other_fault: {placeholder_times_replacement: 0.05, chance_beyond_repair: 0.25}
    small_job: {placeholder_times_replacement: 0.001}
    retest: {placeholder_times_replacement: 0.001}
    refurbishment: {placeholder_times_replacement: 0.3}
  repair_of_compartment: {tap_changer: tap_changer}
  # New bushings, gaskets and fittings, an overhauled tap changer and treated oil. The windings and their paper stay.
  refurbishment_removes: 0.25
  old_evidence_years: 3
  discount_rate: 0.035
  lead_time_years: 2
  spares_confidence: 0.95
  voltage_classes:
    - {when: {kv: {up_to: 17.5}}, title: Up to 17.5 kV}
    - {when: {kv: {up_to: 38}}, title: 17.5 to 38 kV}
    - {when: {kv: {up_to: 72.5}}, title: 38 to 72.5 kV}
    - {when: {kv: {up_to: 123}}, title: 72.5 to 123 kV}
    - {when: {kv: {up_to: 170}}, title: 123 to 170 kV}
    - {when: {kv: {up_to: 245}}, title: 170 to 245 kV}
    - {when: {kv: {up_to: 420}}, title: 245 to 420 kV}
    - {when: {kv: {above: 420}}, title: Over 420 kV}
    - {title: Voltage not given}

nameplate:
  replacement_cost: {title: Replacement cost, range: [0.001, 1.0e+15], aliases: [replacement value, replacement price]}
  failure_cost: {title: Failure cost, range: [0, 1.0e+15], aliases: [cost of failure, consequence of failure]}
  currency: {title: Currency, kind: text}
  spare: {title: Held as a spare, kind: flag}
