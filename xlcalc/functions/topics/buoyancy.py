"""Buoyancy of buried structures."""

from xlcalc.functions import sources
from xlcalc.functions.definition import Example, Function, Param
from xlcalc.functions.kinds import Choice, Number
from xlcalc.functions.params import FEET_ACROSS, NOT_NEGATIVE, POSITIVE
from xlcalc.hydraulics import buoyancy
from xlcalc.hydraulics.constants import WATER_PCF

CATEGORY = "Buoyancy"

_SOIL = Number(0, 200, remedy="give lb/ft³")
FLUID = Param(
    "fluid_pcf",
    "The fluid's weight, lb/ft³; default 62.4. From 100 it is quicksand, and soil counts for nothing",
    Number(50, 150, remedy="give lb/ft³, such as 62.4"),
).optional(WATER_PCF)
DRY_SOIL = Param("soil_dry_pcf", "The soil's dry weight, lb/ft³; default 100", _SOIL).optional(100.0)
BALANCE = Param(
    "result",
    '"factor" (default), or "uplift", "weight" or "excess" in lb',
    Choice(("factor", "uplift", "weight", "excess")),
).optional("factor")
_NO_UPLIFT = '#NUM! for the "factor" when the water is at 0'

BALLAST = Function(
    name="BALLAST",
    category=CATEGORY,
    summary="Whether a grinder station's concrete anchor holds it down: the excess ballast, lb, or another result.",
    params=(
        Param("station_ft3", "The station's volume, ft³", POSITIVE),
        Param("station_lb", "The empty station's weight, lb", NOT_NEGATIVE),
        Param("height_ft", "The station's height, from its bottom to grade, ft", POSITIVE),
        Param("tank_dia_ft", "The tank's largest diameter, ft", FEET_ACROSS),
        Param("anchor_dia_ft", "The anchor's outside diameter, ft", FEET_ACROSS),
        Param("anchor_thick_ft", "The anchor's thickness, ft", NOT_NEGATIVE),
        Param("anchor_inner_dia_ft", "The anchor's inside diameter, ft; default the tank's", NOT_NEGATIVE).optional(),
        Param(
            "result",
            '"excess" (default), "uplift", "net" or "ballast" in lb; "concrete" in ft³; or "factor"',
            Choice(("excess", "uplift", "net", "ballast", "concrete", "factor")),
        ).optional("excess"),
        Param(
            "water_depth_ft", "The water table above the station's bottom, ft; default grade", NOT_NEGATIVE
        ).optional(),
        Param("soil_submerged_pcf", "The soil's weight under water, lb/ft³; default 70", _SOIL).optional(70.0),
        FLUID,
    ),
    compute=buoyancy.ballast,
    method="uplift = fluid × volume; net = uplift − weight; ballast = the concrete ring at 150 − fluid, plus the ring "
    "of soil above it; excess = ballast − net; factor = (ballast + weight) / uplift. With water below grade (general), "
    "the volume is the tank's cross-section × that depth, up to the station's; above the water, concrete weighs 150 "
    "and soil 110.",
    edges="E/One's 70 lb/ft³ is generous: its backfill's dry weight less water is 47.6, at which its own example "
    f"floats. Water above grade is taken at grade. {_NO_UPLIFT}, and for an anchor that is narrower than the tank or "
    "its own hole, or thicker than the station is high.",
    source=sources.EONE,
    examples=(
        Example((36.4, 213, 4.6, 4.26, 5, 0.58, 2.5), 204.3),
        Example((36.4, 213, 4.6, 4.26, 5, 0.58, 2.5, "excess", None, 47.6), -280.3),
    ),
)

FLOTATION = Function(
    name="FLOTATION",
    category=CATEGORY,
    summary="An empty round concrete well's factor of safety against floating, or another result.",
    params=(
        Param("inside_dia_ft", "Inside diameter, ft", FEET_ACROSS),
        Param("wall_ft", "Wall thickness, ft", POSITIVE),
        Param("height_ft", "Height from the top of the base to grade, ft", POSITIVE),
        Param("base_dia_ft", "The base's diameter, ft", FEET_ACROSS),
        Param("base_thick_ft", "The base's thickness, ft", POSITIVE),
        Param("lid_thick_ft", "The lid's thickness, ft; default none", NOT_NEGATIVE).optional(0.0),
        BALANCE,
        Param(
            "water_depth_ft", "The water table above the base's underside, ft; default grade", NOT_NEGATIVE
        ).optional(),
        DRY_SOIL,
        FLUID,
    ),
    compute=buoyancy.flotation,
    method="Uplift is all that is displaced. Weight is the walls, base and lid at 150, plus the soil over the base's "
    "lip, less the fluid where it is submerged. The lid lies on the walls, above grade. Skin friction is ignored.",
    edges=f"{_NO_UPLIFT}, for water above grade, and for a base that is narrower than the walls.",
    source=sources.SMITH_LOVELESS,
    examples=(Example((6, 0.5, 16, 8, 1, 0.67), 1.035),),
)

CHAMBER_FLOTATION = Function(
    name="CHAMBER_FLOTATION",
    category=CATEGORY,
    summary="An empty buried horizontal cylinder's factor of safety against floating, or another result.",
    params=(
        Param("outside_dia_ft", "Outside diameter, ft", FEET_ACROSS),
        Param("length_ft", "Outside length, ft", POSITIVE),
        Param("chamber_lb", "The empty chamber's weight, lb", NOT_NEGATIVE),
        Param("cover_ft", "Depth of soil over its crown, ft", NOT_NEGATIVE),
        BALANCE,
        DRY_SOIL,
        FLUID,
    ),
    compute=buoyancy.chamber_flotation,
    method="With water at grade: the chamber and the submerged soil straight above it, down to its springline, "
    "against all that it displaces.",
    source=sources.GENERAL,
    examples=(Example((8, 60, 150000, 4), 1.263),),
)
