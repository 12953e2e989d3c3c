"""Appendix B of the Idaho National Laboratory report, typed apart from the YAML that it checks."""

_TABLE = """
bushing.low_dielectric_strength: bushing_c2_capacitance U high, bushing_power_factor A high, bushing_tan_delta A high,
    bushing_oil_level A medium;
core.displaced_winding_core: sweep_frequency_response A high, impulse_frequency_response A high;
core.heating: hydrocarbon_gases A medium, turns_ratio A high;
oil_pump.cavitation: pump_noise A high;
oil_pump.leakage: pump_leakage A very_high;
oil_pump.improper_rotation: pump_noise A medium, pump_flow_gauge fluctuating high;
oil_pump_motor.degradation: pump_motor_insulation A high;
oil.contamination: interfacial_tension A high, oil_color change high, o2 A high, sulfur A medium,
    dielectric_response M high;
oil.acidity: acid_number A very_high;
oil.low_dielectric_strength: breakdown_voltage A very_high, water A high, interfacial_tension A medium,
    hydrocarbon_gases M medium, oil_power_factor A very_high;
oil.thermal_degradation: co2_co_ratio M high, co M high, hydrocarbon_gases M high;
radiator.blocked: oil_overtemperature_time A medium, oil_flow M medium, radiator_temperature_drop M very_high,
    radiator_visual A high;
tap_changer.contact_binding: particle_count A high, tap_changer_manual_operation A high;
winding_insulation.thermal_degradation: co2_co_ratio M high, co M medium, rogers_thermal M high, furfural M high,
    dp M very_high, winding_overtemperature_time A high;
winding_insulation.electrical_degradation: acid_number A medium, rogers_electrical M high, c2h2 M very_high,
    h2 M very_high, h2_and_c2h2 M high;
fan_motor.fails_to_operate: fan_power_supply interruption high, oil_overtemperature_time A medium;
fan_motor.improper_rotation: fan_rotation change very_high, oil_overtemperature_time A low;
fan_motor.performance_degradation: fan_vibration M very_high, oil_overtemperature_time A medium;
tap_drive.erratic_operation: tap_drive_motor_power M high
"""
_WORDS = {"M": "marginal", "A": "abnormal", "U": "unacceptable"}

PUBLISHED = {
    fault.strip(): {
        exam: (_WORDS.get(value, value), effectiveness)
        for exam, value, effectiveness in map(str.split, rest.split(","))
    }
    for fault, rest in (entry.split(":") for entry in _TABLE.split(";"))
}
