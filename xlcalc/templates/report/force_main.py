"""§2.3 E: the force main's volume, velocity, pressure, air release and retention."""

from xlcalc.templates.report.terms import by_material, columbia, or_zero
from xlcalc.templates.vocabulary import SheetDraft

_MODULUS_PSI = by_material("main_pipe", pvc="400000", hdpe="150000", iron="24000000", steel="30000000")


def write_force_main(s: SheetDraft) -> None:
    _velocity(s)
    _pressure(s)
    _air_release(s)
    _retention(s)


# fmt: off
def _velocity(s: SheetDraft) -> None:
    s.section("2.3 E 1, 2", "Force main: volume and velocity", new_page=True)
    s.result("main_volume_gal", "Volume of the main", "=PIPE_VOLUME(main_id_in,main_length_ft)", "gal",
             ref="1", equation="Vm = 7.481 × area × length", source=columbia("2.3 E"), decimals=0)
    s.result("velocity_fps", "Velocity, one pump", "=VELOCITY(duty_gpm,main_id_in)", "ft/s",
             ref="2", equation="v = 0.4085 Q / d²", source=columbia("2.3 E"), key=True)
    s.result("velocity_two_fps", "Velocity, two pumps", "=VELOCITY(duty_two_gpm,main_id_in)", "ft/s",
             equation="v2 = 0.4085 Q2 / d²", source=columbia("3.1 G"))
    s.result("station_velocity_fps", "Velocity in the station piping", "=VELOCITY(duty_gpm,station_id_in)", "ft/s",
             equation="0.4085 Q / d²", source="PDH")
    s.status("least_velocity")
    s.status("greatest_velocity")
    s.given("sewer_capacity_gpm", "Receiving sewer's spare capacity", None, "gpm", required=False, low=0, source="PDH")


def _pressure(s: SheetDraft) -> None:
    s.section("2.3 E 3", "Force main: maximum operating pressure")
    s.given("low_point_elev_ft", "Main's lowest elevation", None, "ft", decimals=2, hint="Emin")
    s.given("main_rating_psi", "Main's pressure rating", None, "psi", above=0, source=columbia("4.3 I"))
    s.result("_header_head", "Head at the main's start, Hm", "=aged_two_head_ft", "ft",
             equation="Two pumps, aged pipe, from 2.7", source="PDH")
    s.result("_high_water", "Wet well high water, Ew", "=high_water_elev_ft", "ft",
             equation="The highest float, from 2.4", source="PDH")
    s.result("max_pressure_psi", "Maximum operating pressure",
             "=(high_water_elev_ft+aged_two_head_ft-low_point_elev_ft)/2.31", "psi",
             equation="P = (Ew + Hm − Emin) / 2.31", source=columbia("2.3 E"), decimals=1, key=True)
    s.result("shutoff_pressure_psi", "Pressure against a closed valve",
             "=(high_water_elev_ft+MAX(pump_curve_ft)-low_point_elev_ft)/2.31", "psi",
             equation='=IF(IFERROR(MIN(pump_curve_gpm),0)>0,"Unknown: the curve has no 0 gpm",'
                      '"(Ew + shutoff − Emin) / 2.31")',
             source="General", decimals=1, when="=MIN(pump_curve_gpm)=0")
    s.result("test_pressure_psi", "Test pressure", "=max_pressure_psi+limit_test_margin", "psi",
             equation='="Pt = P + "&limit_test_margin&" psi"', source=columbia("4.3 F"), decimals=1)
    s.result("main_wall_in", "Main's wall thickness, e", "=PIPE_WALL(main_pipe,main_size_in)", "in",
             equation="The standard's minimum", source="Pipe standards", decimals=3, also=["main_id_in"])
    s.result("main_modulus_psi", "Main's elastic modulus, E", f"={_MODULUS_PSI}", "psi",
             equation="Short-term, for its material", source="General", decimals=0, also=["main_id_in"])
    s.result("surge_psi", "Surge, if two pumps stop at once",
             "=SURGE(velocity_two_fps,main_id_in,main_wall_in,main_modulus_psi)", "psi",
             equation="a v2 / (32.2 × 2.31)", source="General; screening only", decimals=1)
    s.note("The wave's speed is a = 4,660 / √(1 + 300,000 d / (E e)), in ft/s.")
    s.result("main_od_in", "Main's outside diameter", "=PIPE_OD(main_pipe,main_size_in)", "in",
             equation="OD, of area A", source="Pipe standards", decimals=3, also=["main_id_in"])
    for name, place, angle, equation in (
        ("thrust_90_lb", "a 90° bend", ",90", "2 Pt A sin(90°/2)"),
        ("thrust_45_lb", "a 45° bend", ",45", "2 Pt A sin(45°/2)"),
        ("thrust_tee_lb", "a tee or plug", "", "Pt A"),
    ):
        s.result(name, f"Thrust at {place}", f"=THRUST(test_pressure_psi,main_od_in{angle})", "lb",
                 equation=equation, source="General; Columbia §4.3 D", decimals=0)
    s.status("pipe_rating")
    s.status("cleanouts")


def _air_release(s: SheetDraft) -> None:
    s.section("2.3 E 3 (a)", "Force main: air release valves")
    s.given("high_point_count", "High points and knees", kind="whole", required=False, low=0, source=columbia("4.4"))
    s.given("air_valve_count", "Air release valves provided", kind="whole", required=False, low=0,
            source=columbia("4.4"))
    s.given("high_point_to_end_ft", "Highest point to the discharge", None, "ft", required=False, low=0,
            hint="x, optional: blank errs safely")
    s.given("air_fraction", "Air, as a share of the flow", 0.05, above=0, high=1, decimals="0.0%", firm=True,
            hint="f", source="General")
    beyond = f"MIN({or_zero('high_point_to_end_ft')},main_length_ft)"
    s.result("air_pressure_psi", "Pressure at the highest point, p",
             f"=MAX(limit_air_pressure,(discharge_grade_ft+main_friction_ft*{beyond}/main_equivalent_ft"
             "-high_point_elev_ft)/2.31)", "psig", decimals=1, source="General",
             equation="(Ed + Lfm x / L − its elevation) / 2.31, or the least allowed")
    s.result("air_flow_scfm", "Air to release", "=air_fraction*duty_two_gpm/7.481", "scfm",
             equation="qa = f Q2 / 7.481", source="General")
    s.result("air_orifice_in", "Least orifice diameter, do",
             "=AIR_RELEASE(duty_two_gpm,air_pressure_psi,air_fraction)", "in",
             equation="qa = 678 × 0.7 Y do² √(ΔP pa / 520)", source="General", decimals=3)
    s.note('=IF(air_pressure_psi<13,"Below 13 psig this formula is unconfirmed: check the size against the valve '
           'maker\'s chart.","")', alert=True)


def _retention(s: SheetDraft) -> None:
    s.section("2.3 E 3 (b)", "Force main: retention time")
    s.result("retention_initial_min", "Retention at initial flow", "=main_volume_gal/adf_initial_gpm", "min",
             equation="Vm / ADFi", source=columbia("2.3 E"), decimals=1, when="=adf_initial_gpm>0")
    s.result("retention_design_min", "Retention at design flow", "=main_volume_gal/adf_gpm", "min",
             equation="Vm / ADF", source=columbia("2.3 E"), decimals=1)
