"""§2.4: the wet well's levels, and the pumps' cycle at the average and peak flows."""

from xlcalc.templates.report.terms import columbia
from xlcalc.templates.vocabulary import SheetDraft

# fmt: off
_LEVELS = (
    ("inlet_elev_ft", "Inlet sewer's invert", "The lowest that enters", "5.5 C"),
    ("alarm_elev_ft", "High level alarm", "", "5.5 E"),
    ("lag_on_elev_ft", "Lag pump on", "", "5.5 E"),
    ("pump_on_elev_ft", "Lead pump on", "E3", "5.5 E"),
    ("pump_off_elev_ft", "Pumps off", "E4, the low water", "5.5 E"),
    ("motor_top_elev_ft", "Top of the motor", "", "5.5 H"),
    ("volute_top_elev_ft", "Top of the volute", "", "5.5 E"),
)


def write_cycles(s: SheetDraft) -> None:
    _levels(s)
    _volume(s)
    _cycle(s, "2.4 B", "average daily flow", "adf")
    _cycle(s, "2.4 C", "peak daily flow", "pdf")
    _totals(s)


def _levels(s: SheetDraft) -> None:
    s.section("2.4", "Elevations in the wet well")
    for name, label, hint, section in _LEVELS:
        s.given(name, label, None, "ft", hint=hint, source=columbia(section), decimals=2)
    s.result("high_water_elev_ft", "High water", "=MAX(pump_on_elev_ft,lag_on_elev_ft,alarm_elev_ft)", "ft",
             equation="Ew = the highest float", source="PDH")
    s.status("float_order")


def _volume(s: SheetDraft) -> None:
    s.section("2.4 A", "Volume needed to turn the lead pump on")
    s.result("drawdown_ft", "Drawdown", "=pump_on_elev_ft-pump_off_elev_ft", "ft",
             ref="1", equation="E5 = E3 − E4", source=columbia("2.4 A"))
    s.result("well_gal_per_ft", "Volume per vertical foot", "=WELL_VOLUME(wet_well_diameter_ft,1)", "gal/ft",
             ref="2", equation="Vpf = 7.481 × π D² / 4", source=columbia("2.4 A"), decimals=1)
    s.result("cycle_volume_gal", "Cycle volume", "=drawdown_ft*well_gal_per_ft", "gal",
             ref="3", equation="Vr = E5 × Vpf", source=columbia("2.4 A"), decimals=1, when="=drawdown_ft>0")


def _cycle(s: SheetDraft, number: str, title: str, flow: str) -> None:
    inflow, source = flow.upper(), columbia(number)
    empties = f"=duty_gpm>{flow}_gpm"
    time = f'=CYCLE_TIME(cycle_volume_gal,{flow}_gpm,duty_gpm,"{{}}",2)'
    s.section(number, f"Cycle time at the {title} ({inflow})")
    s.result(f"{flow}_fill_min", f"Time to fill at {inflow}", f"=cycle_volume_gal/{flow}_gpm", "min",
             ref="1", equation=f"Tf = Vr / {inflow}", source=source)
    s.result(f"{flow}_on_min", f"Pump ON at {inflow}", time.format("on"), "min",
             ref="2", equation=f"Tp = Vr / (Q − {inflow})", source=source, when=empties)
    s.result(f"{flow}_off_min", f"Pump OFF at {inflow}", time.format("off"), "min",
             ref="3", equation="2 Tf + Tp, as the pumps alternate", source=source, when=empties)
    s.note(f'=IF(duty_gpm>{flow}_gpm,"","One pump does not keep up with this flow, so it never stops.")', alert=True)


def _totals(s: SheetDraft) -> None:
    s.section("2.4 D", "Total cycle time of each pump")
    s.heads("At ADF", "At PDF")
    s.result(("adf_cycle_min", "pdf_cycle_min"), "Total cycle time",
             ("=adf_on_min+adf_off_min", "=pdf_on_min+pdf_off_min"), "min",
             equation="ON + OFF", source=columbia("2.4 D"))
    s.result(("adf_starts_per_h", "pdf_starts_per_h"), "Starts", ("=60/adf_cycle_min", "=60/pdf_cycle_min"), "per hour",
             equation="60 / cycle", source="General", decimals=1)
    s.gap()
    s.result("shortest_cycle_min", "Shortest cycle, one pump alone",
             "=CYCLE_TIME(cycle_volume_gal,duty_gpm/2,duty_gpm)", "min",
             equation="4 Vr / Q, at an inflow of Q / 2", source="S&L")
    s.result("motor_cycle_min", "Least cycle for the motor", '=IFERROR(MIN_CYCLE(pump_hp),"")', "min",
             equation="By horsepower, up to 200", source="S&L", decimals=0)
    s.result("least_volume_gal", "Least cycle volume",
             "=MIN_VOLUME(duty_gpm,MAX(limit_shortest_cycle,motor_cycle_min))", "gal",
             equation="Q × least cycle allowed / 4", source="S&L; PDH", decimals=1)
    s.status("shortest_cycle")
    s.status("well_retention")
