"""Lists and pieces of formula that several parts of the report share."""

NON_CLOG, GRINDER, SUCTION_LIFT = PUMP_TYPES = ("Submersible non-clog", "Submersible grinder", "Suction lift")
IS_GRINDER = f'pump_type="{GRINDER}"'
IS_SUCTION_LIFT = f'pump_type="{SUCTION_LIFT}"'
YES_OR_NO = ("Yes", "No")

CHAMBER_INPUTS = {
    "chamber_diameter_ft": "Chamber's inside diameter",
    "chamber_length_ft": "Chamber's length",
    "chamber_wall_ft": "Chamber's wall thickness",
    "chamber_lb_per_ft": "Chamber's empty weight",
    "chamber_cover_ft": "Soil over the chamber",
}
NEEDS_STORAGE = 'NOT(AND(generator="Yes",generator_replaces_storage="Yes"))'
HAS_CHAMBER = f"OR({NEEDS_STORAGE},COUNT({','.join(CHAMBER_INPUTS)})>0)"


def columbia(section: str) -> str:
    return f"Columbia §{section}"


def or_zero(name: str) -> str:
    """An optional number. Unlike N(), this doesn't take text for zero."""
    return f'IF({name}="",0,{name})'


def material(pipe: str) -> str:
    """The first two letters of a pipe's name, which tell its material however the name is spaced."""
    return f'LEFT(SUBSTITUTE(SUBSTITUTE({pipe}," ",""),"-",""),2)'


def by_material(pipe: str, *, pvc: str, hdpe: str, iron: str, steel: str) -> str:
    kind = material(pipe)
    return f'IF({kind}="HD",{hdpe},IF({kind}="DI",{iron},IF({kind}="ST",{steel},{pvc})))'


def duty(static: str, c: str, pumps: int) -> tuple[str, str]:
    """Formulas for the total flow, and for the head at the main's start above the wet well's level."""
    curve = "PUMP_MODIFIED(pump_curve,station_id_in,station_equivalent_ft,c_factor,0,hazen_form)"
    match = f"PUMP_MATCH({curve},{static},main_id_in,main_equivalent_ft,{c},0,{pumps},1,,hazen_form)"
    return f"=INDEX({match},1,1)", f"=INDEX({match},1,2)"
