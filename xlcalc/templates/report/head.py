"""§2.3 D: the static head, the piping and its fittings, and the duty point."""

from xlcalc.templates.parts import hazen_form
from xlcalc.templates.report.terms import columbia, duty, or_zero
from xlcalc.templates.vocabulary import Column, SheetDraft, calc, entry

# fmt: off
PIPES = (
    "PVC SDR21", "PVC SDR26", "PVC SDR17", "PVC SCH40", "PVC SCH80", "C900 DR14", "C900 DR18", "C900 DR25",
    "HDPE DR9", "HDPE DR11", "HDPE DR13.5", "HDPE DR17", "DI CL52", "DI CL53", "DI PC350", "STEEL SCH40",
)
FITTINGS = (
    "elbow 90", "long radius elbow", "elbow 45", "tee run", "tee branch", "wye 45", "check valve",
    "ball check valve", "gate valve", "plug valve", "ball valve", "entrance", "entrance bellmouth", "exit",
)
_HAZEN_EQUATION = (
    '="Friction, in ft: Lf = "&IF(hazen_form=0.2083,"0.2083 (100/C)^1.852 Q^1.852 / d^4.8655 × L/100",'
    'IF(hazen_form=10.44,"10.44 L (Q/C)^1.85 / d^4.8655",IF(hazen_form=10.5,"10.5 L (Q/C)^1.85 / d^4.87",'
    '"4.727 L (Q/C)^1.852 / d^4.871, with Q in ft³/s and d in ft")))'
)


def write_head(s: SheetDraft) -> None:
    _static_head(s)
    _piping(s)
    _equivalent_lengths(s)
    _total_head(s)


def _static_head(s: SheetDraft) -> None:
    s.section("2.3 D 1", "Total dynamic head: static head")
    s.given("high_point_elev_ft", "Main's highest elevation", None, "ft", decimals=2,
            hint="The discharge's, if none is higher")
    s.given("discharge_elev_ft", "Discharge elevation", None, "ft", decimals=2)
    s.given("discharge_pressure_psi", "Pressure at the discharge", None, "psi", required=False, low=0,
            hint="Pd, optional: none at a manhole")
    s.result("discharge_grade_ft", "Hydraulic grade at the discharge",
             f"=discharge_elev_ft+2.31*{or_zero('discharge_pressure_psi')}", "ft",
             equation="Ed = discharge + 2.31 Pd", source="General")
    s.result("lift_to_elev_ft", "Elevation to be reached", "=MAX(high_point_elev_ft,discharge_grade_ft)", "ft",
             equation="Eh = higher of the main and Ed", source=columbia("2.3 D"))
    s.result("_low_water", "Wet well low water", "=pump_off_elev_ft", "ft",
             equation="E1 = pump off level, from 2.4", source=columbia("2.3 D"))
    s.result("static_head_ft", "Static head", "=lift_to_elev_ft-pump_off_elev_ft", "ft",
             equation="Hs = Eh − E1", source=columbia("2.3 D"), key=True)


def _piping(s: SheetDraft) -> None:
    s.section("2.3 D 2", "Total dynamic head: piping and fittings", new_page=True)
    for part, title, reach in (
        ("station", "Station piping", "One pump to the header"),
        ("main", "Force main", "Header to discharge"),
    ):
        key = part == "main"
        s.given(f"{part}_pipe", f"{title}: pipe", suggest=PIPES, firm=True, key=key)
        s.given(f"{part}_size_in", f"{title}: nominal size", None, "in", kind="size", key=key)
        s.given(f"{part}_lining_in", f"{title}: lining", None, "in", required=False, low=0, high=0.5,
                hint="Needed for ductile iron; 0 if none")
        s.given(f"{part}_length_ft", f"{title}: length", None, "ft", above=0, hint=reach, decimals=1, key=key)
        s.result(f"{part}_id_in", f"{title}: inside diameter",
                 f"=PIPE_ID({part}_pipe,{part}_size_in,{or_zero(f'{part}_lining_in')})", "in",
                 equation="d = OD − 2 (wall + lining)", source="Pipe standards", decimals=3)
    s.table("fittings", "Fittings schedule", [
        entry("fitting", "Fitting", suggest=FITTINGS, span=4),
        *_fitting_columns("station", "Station"),
        *_fitting_columns("main", "Main"),
    ], rows="fitting", least=1, source="lengths from SSPMA and S&L; the station's are for one pump",
        rules=[('=[fitting_station_qty]&[fitting_main_qty]=""', "The number of this fitting is missing")])


def _fitting_columns(part: str, title: str) -> list[Column]:
    number, each = f"fitting_{part}_qty", f"fitting_{part}_each_ft"
    return [
        entry(number, f"{title}: number", kind="whole", required=False, low=0),
        calc(each, f"{title}: each", f"=FITTING_LENGTH([fitting],{part}_size_in)", "ft",
             decimals=1, also=[f"{part}_id_in"]),
        calc(f"fitting_{part}_ft", f"{title}: total", f"={or_zero(f'[{number}]')}*[{each}]", "ft",
             decimals='#,##0.0;;"–"'),
    ]


def _equivalent_lengths(s: SheetDraft) -> None:
    s.gap()
    s.heads("Station", "Main")
    s.result(("station_fittings_ft", "main_fittings_ft"), "Fittings, as straight pipe",
             ("=SUM(fitting_station_ft)", "=SUM(fitting_main_ft)"), "ft",
             equation="Σ number × each", source="PDH", decimals=1)
    s.given(("station_other_ft", "main_other_ft"), "Other losses, as straight pipe", None, "ft", required=False, low=0)
    s.given(("suction_equivalent_ft", None), "Suction pipe with its fittings", None, "ft", required=False, low=0,
            hint="Suction lift only")
    s.result(("station_equivalent_ft", "main_equivalent_ft"), "Total equivalent length", (
        f"=station_length_ft+station_fittings_ft+{or_zero('station_other_ft')}+{or_zero('suction_equivalent_ft')}",
        f"=main_length_ft+main_fittings_ft+{or_zero('main_other_ft')}",
    ), "ft", equation="L = pipe + the above", source=columbia("2.3 D"), decimals=1)


def _total_head(s: SheetDraft) -> None:
    s.section("2.3 D 3", "Total dynamic head: friction at the duty point")
    s.given("c_factor", "Hazen-Williams C", 120, low=40, high=170, usual=(80, 145), firm=True, key=True,
            source="Columbia §2.3 D; Jensen")
    hazen_form(s)
    s.note(_HAZEN_EQUATION)
    s.result("duty_gpm", "Duty flow, one pump", duty("static_head_ft", "c_factor", 1)[0], "gpm",
             equation="Q, where the curves of 2.7 cross", source="PDH", decimals=1, key=True)
    for part, label, symbol in (("station", "station piping", "Lfs"), ("main", "force main", "Lfm")):
        s.result(f"{part}_friction_ft", f"Friction in the {label}",
                 f"=HAZEN_LOSS(duty_gpm,{part}_id_in,{part}_equivalent_ft,c_factor,hazen_form)", "ft",
                 equation=f"{symbol} = Lf at Q, with its d and L", source=columbia("2.3 D"))
    s.result("system_head_ft", "Static head plus friction", "=static_head_ft+station_friction_ft+main_friction_ft",
             "ft", equation="Hs + Lfs + Lfm", source=columbia("2.3 D"), decimals=1)
    s.result("tdh_ft", "Total dynamic head", "=PUMP_HEAD(pump_curve,duty_gpm)", "ft",
             equation="TDH = the maker's curve at Q", source="Columbia §2.3 D; PDH", decimals=1, key=True)
    s.result("duty_two_gpm", "Duty flow, two pumps", duty("static_head_ft", "c_factor", 2)[0], "gpm",
             equation="Q2, where the curves of 2.7 cross", source="PDH", decimals=1, key=True, also=["duty_gpm"])
    s.status("peak_flow")
