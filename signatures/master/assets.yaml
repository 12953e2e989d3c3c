format: 3

asset_types:
  transformer:
    title: Power transformer
    components: [bushing, core, oil, oil_pump, oil_pump_motor, radiator, tap_changer, tap_drive, winding,
                 winding_insulation, fan, fan_motor, tank, connection, protection]
    exams: &transformer_exams [dissolved_gas, oil_quality, furans, special_oil, walk_down, operating_data,
                               in_service_test, bushing_test, bushing_oil, winding_test, frequency_response,
                               internal_inspection, handling]
    routine: &transformer_routine [h2, ch4, c2h6, c2h4, c2h2, water, acid_number, breakdown_voltage]
  gsu:
    title: Generator step-up transformer
    kind: transformer
    components: [bushing, core, oil, oil_pump, oil_pump_motor, radiator, tap_changer, winding, winding_insulation,
                 fan, fan_motor, tank, connection, protection]
    exams: *transformer_exams
    routine: *transformer_routine
  tap_changer:
    title: Tap-changer compartment
    switched_with_parent: true
    components: [compartment, tap_drive]
    exams: [h2, ch4, c2h6, c2h4, c2h2, co, co2, o2, n2, compartment_gas, water, oil_temperature, breakdown_voltage,
            breakdown_d1816_1mm, breakdown_d1816_2mm, breakdown_d877, breakdown_iec60156, tap_drive_motor_power,
            tap_changer_temperature_rise, tap_contact_resistance, handling]
    routine: [c2h4, ch4, c2h2]

# A repair touches the `evidence` of its component: exams, whole families, and every exam of its `part`. Only work
# inside the tank can have cured what made the gases or tripped the protection.
components:
  bushing: {title: Bushing, evidence: [bushing_test, bushing_oil, bushing_oil_level]}
  connection: {title: Outside connection, evidence: [thermography, infrared_temperature_rise]}
  core:
    title: Core
    evidence: [dissolved_gas, protection, core_insulation_resistance, core_earth_current, excitation_current,
               frequency_response, partial_discharge_test]
  oil: {title: Insulating oil, evidence: [oil_quality, special_oil, o2]}
  oil_pump: {title: Oil pump, part: pump, evidence: []}
  oil_pump_motor: {title: Oil pump motor, evidence: [pump_motor_insulation, pump_running, oil_flow]}
  radiator: {title: Radiator, evidence: [radiator_visual, radiator_temperature_drop, oil_flow]}
  tap_changer:
    title: Tap changer
    evidence: [dissolved_gas, compartment_gas, protection, tap_changer_temperature_rise, tap_changer_manual_operation,
               tap_changer_oil_level, tap_contact_resistance, winding_resistance_measured, winding_resistance,
               tap_resistance_step, particle_count]
  tap_drive: {title: Tap-changer drive, evidence: [tap_drive_motor_power, tap_changer_manual_operation]}
  winding: {title: Winding, part: winding, evidence: [dissolved_gas, protection, partial_discharge_test]}
  winding_insulation:
    title: Winding insulation
    evidence: [dissolved_gas, protection, partial_discharge_test, water, water_in_paper, winding_power_factor,
               insulation_resistance, insulation_resistance_measured, polarization_index, dielectric_response]
  fan: {title: Radiator fan, part: fan, evidence: []}
  fan_motor: {title: Fan motor, part: fan, evidence: []}
  tank: {title: Tank and fittings, evidence: [tank_oil_level, tank_leakage, breather, o2]}
  # A new relay does not show why the old one tripped. A reset and a gas sample do.
  protection: {title: Protective relay or device, evidence: []}
  # Small jobs, which must not count as a cure for all that can be wrong with the tank, core, paper or tap changer.
  breather: {title: Breather, evidence: [breather]}
  core_magnetism: {title: Magnetism of the core, evidence: [excitation_current, frequency_response]}
  paper_moisture:
    title: Moisture in the paper
    evidence: [water, water_in_paper, winding_power_factor, polarization_index, dielectric_response]
  tap_changer_seals: {title: Seals of the tap changer, evidence: [tap_changer_oil_level, tap_changer_leak_gases]}
  compartment:
    title: Tap-changer compartment
    evidence: [dissolved_gas, compartment_gas, oil_quality, tap_changer_temperature_rise, tap_contact_resistance]
  other: {title: Something else, evidence: []}

# Treating the oil takes the gases out, but not their cause.
events:
  oil_treated: {title: Oil treated, removes_furans: true, outdates: [oil_sample], remedies: &the_oil [oil_quality, special_oil]}
  oil_replaced: {title: Oil replaced, removes_furans: true, outdates: [oil_sample], remedies: *the_oil}
  repaired: {title: Repaired, by_component: true}
  replaced: {title: Part replaced, by_component: true, new_part: true}
  switched_off: {title: Switched off, service: "off", restarts_trends: false, aliases: [de-energised, de-energized]}
  energised: {title: Energised, service: in_service, restarts_trends: false, aliases: [energized, switched on]}
  first_energised: {title: First energised, service: in_service, starts_life: true, restarts_trends: false, aliases: [first energized, commissioned]}
  through_fault:
    title: Through-fault
    has_fault_current: true
    restarts_trends: false
    aliases: [external short circuit]
    checked_by: [[sweep_frequency_response], [leakage_reactance], [winding_capacitance], [turns_ratio, winding_resistance]]
  retired: {title: Retired, service: retired, restarts_trends: false, aliases: [scrapped]}

nameplate:
  name: {title: Name, kind: text}
  site: {title: Site, kind: text}
  unit: {title: Unit, kind: text}
  parent: {title: Belongs to, kind: text}
  serial: {title: Serial number, kind: text}
  external_id: {title: External id, kind: text}
  manufacturer: {title: Manufacturer, kind: text}
  model: {title: Model, kind: text}
  year: {title: Year built, range: [1880, 2200]}
  kv: {title: Highest voltage, unit: kV, range: [0.1, 1300], assume: 69}
  mva: {title: Top rating, unit: MVA, range: [0.001, 3000]}
  rated_current_a: {title: Rated current, unit: A, range: [0.1, 200000]}
  cooling:
    title: Cooling
    kind: choice
    choices: {ONAN: [], ONAF: [], OFAF: [], OFWF: [], ODAF: [], ODWF: []}
  fluid:
    title: Fluid
    kind: choice
    choices: {mineral: [], natural_ester: [], sunflower_ester: [], synthetic_ester: [], silicone: [], other: []}
    assume: mineral
  paper:
    title: Paper
    kind: choice
    choices: {kraft: [], upgraded: []}
  preservation:
    title: Oil preservation
    kind: choice
    choices: {free_breathing: [], sealed: [], gas_blanket: [], membrane: []}
  inhibited:
    title: Oil inhibitor
    kind: choice
    choices: {inhibited: [], uninhibited: []}
  criticality:
    title: Criticality
    kind: choice
    choices: {low: [], medium: [], high: [], critical: []}
  in_service: {title: In service, kind: flag}
  tap_changer_oil:
    title: Tap changer's oil
    kind: choice
    choices: {separate: [], communicating: []}
  switching:
    title: Tap-changer switching
    kind: choice
    choices: {arcing: [], vacuum: [], selector: []}
    assume: arcing
  bushing_type:
    title: Bushing insulation
    kind: choice
    choices: {oil_paper: [], resin_impregnated: [], resin_bonded: []}
    assume: oil_paper
  conductor:
    title: Winding conductor
    kind: choice
    choices: {copper: [], aluminium: []}
    assume: copper
  gas_standard:
    title: Gas standard
    kind: choice
    choices: {ieee_2019: [], ieee_2008: [], iec: []}
  oil_standard:
    title: Oil standard
    kind: choice
    choices: {ieee: [], iec: []}

  # Thermal constants from the heat-run test, and the usual duty where there is no series.
  top_oil_rise_k: {title: Rated top-oil rise, unit: K, range: [5, 120]}
  hot_spot_gradient_k: {title: Rated hot-spot gradient, unit: K, range: [1, 80]}
  loss_ratio: {title: Load loss over no-load loss, range: [0.1, 1000]}
  oil_time_constant_h: {title: Oil time constant, unit: h, range: [0.1, 24]}
  winding_time_constant_h: {title: Winding time constant, unit: h, range: [0, 2]}
  typical_load_pu: {title: Typical load, unit: pu, range: [0, 2]}
  typical_ambient_c: {title: Typical ambient, unit: °C, range: [-40, 55]}

  # Read by the health score.
  utilisation_pct: {title: Peak load over rating, unit: "%", range: [0, 300]}
  taps_per_day: {title: Tap operations a day, range: [0, 2000]}
  coast_km: {title: Distance from the coast, unit: km, range: [0, 5000]}
  altitude_m: {title: Altitude, unit: m, range: [-500, 6000]}
  corrosion_category: {title: Corrosion category, range: [1, 5]}
  indoor: {title: Indoors, kind: flag}
  reliability_factor: {title: Reliability factor, range: [0.6, 1.5]}
