"""§2.7: the pump, its curves against the system's, and its motor and suction."""

from typing import Any

from xlcalc.templates.parts import pump_curve
from xlcalc.templates.report.terms import IS_SUCTION_LIFT, PUMP_TYPES, columbia, duty, or_zero
from xlcalc.templates.vocabulary import Column, Series, SheetDraft, calc

_SYSTEM_STEPS = 10
# Each system curve's name, its C and its wet well level.
_SYSTEMS = (
    ("system_design_ft", "Design C, low water", "c_factor", "static_head_ft"),
    ("system_aged_low_ft", "Aged pipe, low water", "c_aged", "static_head_ft"),
    ("system_aged_high_ft", "Aged pipe, high water", "c_aged", "static_high_water_ft"),
    ("system_new_low_ft", "New pipe, low water", "c_new", "static_head_ft"),
    ("system_new_high_ft", "New pipe, high water", "c_new", "static_high_water_ft"),
)


def write_pump(s: SheetDraft) -> None:
    _selection(s)
    _chart(s)
    _operating_points(s)
    _curves(s)
    _motor(s)
    _suction(s)


# fmt: off
def _selection(s: SheetDraft) -> None:
    s.section("2.7", "The pump selected: two alike, alternating")
    s.given("pump_type", "Type of pump", choices=PUMP_TYPES, source=columbia("3.1"))
    s.given("pump_maker", "Manufacturer", kind="text", required=False, source=columbia("3.2"))
    s.given("pump_model", "Model number", kind="text", required=False, key=True)
    s.given("pump_size_in", "Pump's discharge size", None, "in", kind="size", required=False)
    s.given("pump_hp", "Motor's rated power", None, "hp", above=0, key=True, source=columbia("3.1"))
    s.given("pump_rpm", "Pump's speed", None, "rpm", above=0, decimals=0)
    s.given("pump_phases", "Motor's phases", choices=(1, 3), source=columbia("3.1 D"))


def _chart(s: SheetDraft) -> None:
    s.chart("Pump and system curves", "Flow (gpm)", "Head (ft)", [
        Series("Maker's curve", "pump_curve_gpm", "pump_curve_ft", dashed=True),
        Series("One pump, modified", "pump_curve_gpm", "modified_head_ft"),
        Series("Two pumps, modified", "modified_two_gpm", "modified_head_ft"),
        *(Series(label, "system_gpm", name, dashed=c != "c_factor") for name, label, c, _ in _SYSTEMS),
        Series("Duty, one pump", "duty_gpm", "duty_header_ft"),
        Series("Duty, two pumps", "duty_two_gpm", "duty_two_header_ft"),
    ], rows=25, key=True)


def _operating_points(s: SheetDraft) -> None:
    s.section("2.7", "Operating points")
    s.result("c_aged", "C of aged pipe", "=MIN(c_factor,limit_c_aged)",
             equation="Or the design C, if lower", source="PDH", decimals=0)
    s.result("c_new", "C of new pipe", "=MAX(c_factor,limit_c_new)",
             equation="Or the design C, if higher", source="PDH", decimals=0)
    s.result("static_high_water_ft", "Static head at high water", "=lift_to_elev_ft-high_water_elev_ft", "ft",
             equation="Eh − Ew", source="PDH")
    s.result("static_least_ft", "Static head if the main siphons", "=discharge_grade_ft-high_water_elev_ft", "ft",
             equation="Ed − Ew", source="General")
    s.heads("Flow, gpm", "Header, ft")
    for flow, head, label, pumps in (
        ("duty_gpm", "duty_header_ft", "One pump", 1),
        ("duty_two_gpm", "duty_two_header_ft", "Two pumps", 2),
    ):
        s.result((f"_{flow}", head), f"{label}, design C", (f"={flow}", duty("static_head_ft", "c_factor", pumps)[1]),
                 equation="Low water", source="PDH", decimals=1, also=[flow])
    for name, label, level, formulas in (
        ("aged", "One pump, aged pipe", "Low water", duty("static_head_ft", "c_aged", 1)),
        ("aged_two", "Two pumps, aged pipe", "High water", duty("static_high_water_ft", "c_aged", 2)),
        ("highest", "One pump, new pipe: highest flow", "High water, siphoning", duty("static_least_ft", "c_new", 1)),
    ):
        s.result((f"{name}_gpm", f"{name}_head_ft"), label, formulas,
                 equation=level, source="PDH", decimals=1, also=["duty_gpm"])


def _curves(s: SheetDraft) -> None:
    s.section("2.7", "The curves' points", new_page=True)
    pump_curve(s)
    s.table("modified", "Modified for the station piping", [
        calc("modified_loss_ft", "Station loss, Lfs",
             "=HAZEN_LOSS([pump_curve_gpm],station_id_in,station_equivalent_ft,c_factor,hazen_form)", "ft",
             span=2, also=["pump_curve_ready"]),
        calc("modified_head_ft", "Modified head: head − Lfs", "=[pump_curve_ft]-[modified_loss_ft]", "ft", span=3),
        calc("modified_two_gpm", "Two pumps: 2 × flow", "=2*[pump_curve_gpm]", "gpm", decimals=1, span=2),
    ], rows="pump_curve", beside=True, source="PDH")
    s.gap()
    s.result("shutoff_head_ft", "Shutoff head", "=PUMP_HEAD(pump_curve,MIN(pump_curve_gpm))", "ft",
             equation="At the curve's lowest flow", source="The maker's curve", decimals=1)
    # The curves run a little past the two-pump duty: on to twice the pump's last flow, they would dwarf the rest.
    reach = "IF(ISNUMBER(duty_two_gpm),1.2*duty_two_gpm,MAX(pump_curve_gpm))"
    s.table("system", "System curves: static head + friction in the main", [
        calc("system_gpm", "Flow", f"=([#]-1)*5*ROUNDUP({reach}/{5 * _SYSTEM_STEPS},0)", "gpm",
             decimals=0, unless=["duty_two_gpm"]),
        *(_system_curve(*system) for system in _SYSTEMS),
    ], rows=_SYSTEM_STEPS + 1, source="PDH")


def _system_curve(name: str, label: str, c: str, static: str) -> Column:
    return calc(name, label, f"=TDH([system_gpm],{static},main_id_in,main_equivalent_ft,{c},0,hazen_form)", "ft",
                decimals=1, span=1 if c == "c_factor" else 2)


def _motor(s: SheetDraft) -> None:
    s.section("2.7", "Load on the motor", new_page=True)
    s.heads("Duty", "Highest", "Curve end")
    s.result(("_load_gpm", "_load_highest_gpm", "curve_end_gpm"), "Flow, Q",
             ("=duty_gpm", "=highest_gpm", "=MAX(pump_curve_gpm)"), "gpm", source="PDH; Jensen", decimals=1)
    s.result(("_load_ft", "highest_tdh_ft", "curve_end_ft"), "Head, H",
             ("=tdh_ft", "=PUMP_HEAD(pump_curve,highest_gpm)", "=PUMP_HEAD(pump_curve,curve_end_gpm)"), "ft",
             source="The maker's curve", decimals=1)
    efficiency: dict[str, Any] = {"above": 0, "high": 1, "decimals": "0%", "source": "The maker's curve"}
    s.given(("pump_efficiency", "highest_efficiency", None), "Pump's efficiency", hint="η", **efficiency)
    s.given((None, None, "curve_end_efficiency"), "Efficiency at the end", required=False, **efficiency)
    s.result(("duty_bhp", "highest_bhp", "curve_end_bhp"), "Brake horsepower", (
        "=BHP(duty_gpm,tdh_ft,pump_efficiency)",
        "=BHP(highest_gpm,highest_tdh_ft,highest_efficiency)",
        '=IF(OR(curve_end_efficiency="",curve_end_ft<=0),"",BHP(curve_end_gpm,curve_end_ft,curve_end_efficiency))',
    ), "hp", equation="Q H / 3,960 η", source="PDH")
    s.status("motor_load")
    s.status("motor_load_curve_end")
    s.given("bep_gpm", "Best efficiency flow", None, "gpm", required=False, above=0, source="The maker's curve")
    s.result("bep_percent", "Duty, as a share of that flow", "=100*duty_gpm/bep_gpm", "%",
             equation="100 Q / best efficiency flow", source="General", decimals=0, also=["bep_gpm"],
             when="=bep_gpm>0")


def _suction(s: SheetDraft) -> None:
    s.section("2.7", "Suction, at the highest flow and low water")
    s.result("suction_head_ft", "Water above the volute", "=pump_off_elev_ft-volute_top_elev_ft", "ft",
             equation="hs = E4 − top of the volute", source="PDH")
    s.result("suction_loss_ft", "Friction in the suction pipe",
             f"=HAZEN_LOSS(highest_gpm,station_id_in,{or_zero('suction_equivalent_ft')},c_factor,hazen_form)", "ft",
             equation="hf = Lf, as in 2.3 D 3", source="PDH")
    s.result("suction_lift_ft", "Total suction lift", "=suction_loss_ft-suction_head_ft", "ft",
             equation="hf − hs, for a suction lift pump", source=columbia("3.1 A"), when=f"={IS_SUCTION_LIFT}")
    s.given("altitude_ft", "Site's altitude", None, "ft", required=False, low=-1000, high=15000,
            hint="Optional: needed for NPSH")
    s.given("sewage_temp_f", "Sewage's temperature", 68, "°F", low=32, high=212)
    s.result("npsha_ft", "NPSH available", "=NPSHA(suction_head_ft,suction_loss_ft,1*altitude_ft,sewage_temp_f)", "ft",
             equation="Atmosphere + hs − hf − vapor", source="PDH", decimals=1, also=["altitude_ft"])
    s.given("npshr_ft", "NPSH required", None, "ft", required=False, above=0, source="The maker's curve")
    s.status("npsh_margin")
