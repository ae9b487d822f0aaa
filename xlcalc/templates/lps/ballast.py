"""The Ballast sheet: whether the concrete anchor holds an empty station down."""

from typing import NamedTuple

from xlcalc.templates.vocabulary import Draft, SheetDraft, fixed

SOURCE = "E/One, Ballast Calculations"
PRESETS = ("1012s-55", "1012s-73", "1012s-92")


class Dimension(NamedTuple):
    stem: str
    suffix: str
    label: str
    unit: str
    presets: tuple[float, float, float]
    high: float

    def name(self, role: str = "") -> str:
        return "_".join(filter(None, (self.stem, role, self.suffix)))


# In the order of BALLAST's arguments.
DIMENSIONS = (
    Dimension("station", "ft3", "Station volume, V", "ft³", (36.4, 40.5, 44.6), 5000),
    Dimension("station", "lb", "Station weight, W", "lb", (213, 225, 237), 100000),
    Dimension("station_height", "ft", "Station height, H", "ft", (4.6, 73 / 12, 92 / 12), 40),
    Dimension("tank_dia", "ft", "Tank diameter, Dt", "ft", (4.26, 4.26, 4.26), 20),
    Dimension("anchor_dia", "ft", "Anchor diameter, Da", "ft", (5, 5, 5), 25),
    Dimension("anchor_thick", "ft", "Anchor thickness, t", "ft", (0.58, 0.58, 0.58), 20),
    Dimension("anchor_inner_dia", "ft", "Anchor inside diameter, Di", "ft", (2.5, 2.5, 2.5), 20),
)
*_NEEDED, _INNER = DIMENSIONS


def write_ballast(book: Draft) -> None:
    sheet = book.sheet("Ballast", "Station ballast", one_page=True)
    _station(sheet)
    _site(sheet)
    _forces(sheet)
    _name_faults(book)


def _station(sheet: SheetDraft) -> None:
    sheet.section("1", "Station and anchor")
    sheet.given(
        "ballast_preset",
        "Standard station",
        kind="text",
        required=False,
        choices=PRESETS,
        hint="Pick one, or give the dimensions",
        source=SOURCE,
    )
    for each in DIMENSIONS:
        least = {"low": 0} if each is _INNER else {"above": 0}
        sheet.given(
            each.name(),
            each.label,
            unit=each.unit,
            required=False,
            high=each.high,
            hint="Blank: the standard station's",
            **least,
        )
    sheet.table(
        "presets",
        "Standard stations",
        [
            fixed("ballast_presets", "Station", PRESETS, span=2),
            *(
                fixed(
                    each.name("presets"),
                    each.label,
                    each.presets,
                    unit=each.unit,
                    decimals=0 if each.unit == "lb" else 2,
                )
                for each in DIMENSIONS
            ),
        ],
        source=SOURCE,
    )
    sheet.section("2", "Dimensions used")
    for each in DIMENSIONS:
        preset = f"INDEX({each.name('presets')},MATCH(ballast_preset,ballast_presets,0))"
        otherwise = "tank_dia_used_ft" if each is _INNER else '""'
        sheet.result(
            each.name("used"),
            each.label,
            f"=IF(ISNUMBER({each.name()}),{each.name()},IFERROR({preset},{otherwise}))",
            each.unit,
            equation="As given, or the standard station's",
            source=SOURCE,
            needs=(),
            decimals=0 if each.unit == "lb" else 2,
        )


def _site(sheet: SheetDraft) -> None:
    sheet.section("3", "Site")
    sheet.given(
        "water_depth_ft",
        "Water table above the station's bottom",
        unit="ft",
        required=False,
        low=0,
        high=100,
        hint="Blank: at grade, the worst case",
        source=SOURCE,
    )
    sheet.given(
        "fluid_pcf", "Fluid weight, γ", 62.4, "lb/ft³", low=60, high=140, hint="100 in quicksand", source=SOURCE
    )
    sheet.given(
        "soil_submerged_pcf",
        "Submerged backfill",
        70,
        "lb/ft³",
        low=0,
        high=150,
        usual=(30, 70),
        firm=True,
        source=SOURCE,
    )
    sheet.given(
        "soil_dry_pcf",
        "Dry backfill, for the lighter soil",
        110,
        "lb/ft³",
        low=60,
        high=160,
        usual=(90, 130),
        firm=True,
        source=SOURCE,
    )
    sheet.result(
        "soil_light_pcf",
        "Lighter soil, submerged",
        "=MAX(soil_dry_pcf-fluid_pcf,0)",
        "lb/ft³",
        equation="dry weight − γ",
        source="Smith & Loveless",
        decimals=1,
    )


def _ballast(result: str, soil: str = "soil_submerged_pcf") -> str:
    dimensions = ",".join(each.name("used") for each in DIMENSIONS)
    return f'=BALLAST({dimensions},"{result}",water_depth_ft,{soil},fluid_pcf)'


def _both_soils(result: str) -> tuple[str, str]:
    return _ballast(result), _ballast(result, "soil_light_pcf")


def _forces(sheet: SheetDraft) -> None:
    sheet.section("4", "Forces")
    sheet.result(
        "ballast_uplift_lb",
        "Buoyant force, Fb",
        _ballast("uplift"),
        "lb",
        equation="Fb = γ × volume submerged",
        source=SOURCE,
        decimals=1,
    )
    sheet.result(
        "ballast_net_lb",
        "Net buoyant force, Fn",
        _ballast("net"),
        "lb",
        equation="Fn = Fb − W",
        source=SOURCE,
        decimals=1,
    )
    sheet.result(
        "ballast_concrete_ft3",
        "Concrete in the anchor, Vc",
        _ballast("concrete"),
        "ft³",
        equation="Vc = π (Da² − Di²) t / 4",
        source=SOURCE,
    )
    sheet.heads("Backfill as given", "Lighter soil")
    sheet.result(
        ("ballast_lb", "ballast_light_lb"),
        "Ballast, B",
        _both_soils("ballast"),
        "lb",
        equation="B = (150 − γ) Vc + soil × π (Da² − Dt²)(H − t) / 4",
        source=SOURCE,
        decimals=1,
    )
    sheet.result(
        ("ballast_excess_lb", "ballast_excess_light_lb"),
        "Excess ballast",
        _both_soils("excess"),
        "lb",
        equation="B − Fn",
        source=SOURCE,
        decimals=1,
        key=True,
    )
    sheet.result(
        ("ballast_factor", "ballast_light_factor"),
        "Factor against flotation",
        _both_soils("factor"),
        equation="(B + W) / Fb",
        source="General",
        when="=ballast_uplift_lb>0",
    )
    sheet.status("anchor")
    sheet.status("anchor_light_soil")


def _name_faults(book: Draft) -> None:
    started = f"COUNT({','.join(each.name() for each in DIMENSIONS)})>0"
    for each in _NEEDED:
        what = each.label.partition(",")[0].lower()
        book.problem(
            f'=AND({started},{each.name("used")}="")',
            f"Ballast: give the {what}, or pick a standard station.",
            missing=True,
            needs=(),
        )
    book.problem("=anchor_dia_used_ft<tank_dia_used_ft", "Ballast: the anchor is narrower than the tank.")
    book.problem(
        "=anchor_inner_dia_used_ft>tank_dia_used_ft",
        "Ballast: the anchor's inside diameter is wider than the tank, so it holds nothing.",
    )
    book.problem(
        "=anchor_thick_used_ft>station_height_used_ft", "Ballast: the anchor is thicker than the station is high."
    )
