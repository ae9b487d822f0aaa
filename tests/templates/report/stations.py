"""Changes to the example that several tests use."""

DROOPING_CURVE = [[0, 80], [50, 86], [100, 84], [160, 72], [220, 54], [300, 22]]
NO_CHAMBER = dict.fromkeys(
    ("chamber_diameter_ft", "chamber_length_ft", "chamber_wall_ft", "chamber_lb_per_ft", "chamber_cover_ft")
)
GENERATOR_INSTEAD = {**NO_CHAMBER, "generator": "Yes", "generator_replaces_storage": "Yes"}
SUCTION_LIFT = {
    "pump_type": "Suction lift",
    "suction_equivalent_ft": 40,
    "volute_top_elev_ft": 115,
    "motor_top_elev_ft": 118,
}
# Every optional input that changes a number, with other pipes, several kinds of building and another equation.
BUSY = {
    "building_initial": [40, None, 0],
    "building_design": [90, None, 48],
    "building_persons": [3.7, None, 2.5],
    "gpcd": 90,
    "peak_factor_override": 3.5,
    "infiltration_gpm": 12,
    "discharge_pressure_psi": 4,
    "main_pipe": "hdpe dr-11",
    "main_size_in": 6,
    "main_length_ft": 3000,
    "main_other_ft": 25,
    "station_other_ft": 6,
    "c_factor": 130,
    "hazen_form": 10.44,
    "storage_hours": 9,
    "groundwater_elev_ft": 110,
    "flood_elev_ft": None,
    "wet_well_diameter_ft": 8,
    "discount_rate": 0.045,
    "station_replacement_years": 7,
}
