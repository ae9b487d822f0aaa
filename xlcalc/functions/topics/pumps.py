"""Power, suction and air."""

from xlcalc.functions import sources
from xlcalc.functions.definition import Example, Function, Param
from xlcalc.functions.kinds import Number
from xlcalc.functions.params import ANY_NUMBER, FLOW, FRACTION, INCHES, NOT_NEGATIVE, POSITIVE
from xlcalc.hydraulics import pumps

CATEGORY = "Power, suction and air"

HEAD = Param("head_ft", "Total dynamic head, ft", NOT_NEGATIVE)
_FAHRENHEIT = "give degrees Fahrenheit"

BHP = Function(
    name="BHP",
    category=CATEGORY,
    summary="Brake horsepower, hp.",
    params=(
        FLOW,
        HEAD,
        Param("efficiency", "The pump's efficiency as a fraction, such as 0.6", FRACTION),
        Param("sg", "Specific gravity; default 1", Number(0, 5, above_low=True)).optional(1.0),
    ),
    compute=pumps.bhp,
    method="Q H sg / (3960 η).",
    source=sources.GENERAL,
    examples=(Example((198, 60, 0.6), 5),),
)

SPECIFIC_SPEED = Function(
    name="SPECIFIC_SPEED",
    category=CATEGORY,
    summary="A pump's specific speed, Ns, in US units.",
    params=(Param("rpm", "Speed, rpm", POSITIVE), FLOW, Param("head_ft", "Head at best efficiency, ft", POSITIVE)),
    compute=pumps.specific_speed,
    method="rpm √Q / H^0.75.",
    source=sources.GENERAL,
    examples=(Example((1750, 400, 81), 1296.3),),
)

NPSHA = Function(
    name="NPSHA",
    category=CATEGORY,
    summary="Net positive suction head available, ft.",
    params=(
        Param("suction_head_ft", "The water's height above the impeller's eye, ft; negative for a lift", ANY_NUMBER),
        Param("loss_ft", "Loss in the suction piping, ft", NOT_NEGATIVE),
        Param("altitude_ft", "Height above sea level, ft; default 0", Number(-1500, 20000)).optional(0.0),
        Param("temp_f", "The water's temperature, °F; default 68", Number(32, 212, remedy=_FAHRENHEIT)).optional(68.0),
    ),
    compute=pumps.npsha,
    method="The standard atmosphere + suction head − loss − vapour pressure (Buck's equation), at 2.31 ft/psi.",
    edges="A negative result means that the pump can't lift the water.",
    source=sources.PDH,
    examples=(Example((0, 0), 33.2),),
)

SUBMERGENCE = Function(
    name="SUBMERGENCE",
    category=CATEGORY,
    summary="The least depth of water over an inlet that keeps a vortex from drawing air, ft.",
    params=(FLOW, Param("inlet_dia_in", "Diameter of the inlet or its bell, in", INCHES)),
    compute=pumps.submergence,
    method="D (1 + 2.3 Fr), with Fr = v / √(g D).",
    source=sources.GENERAL,
    examples=(Example((175, 4), 1.38),),
)

EJECTOR_AIR = Function(
    name="EJECTOR_AIR",
    category=CATEGORY,
    summary="The air that a pneumatic ejector needs, cfm.",
    params=(FLOW, HEAD),
    compute=pumps.ejector_air,
    method="Q (H + 34) / 250.",
    source=sources.SMITH_LOVELESS,
    examples=(Example((100, 16), 20),),
)

DEW_POINT = Function(
    name="DEW_POINT",
    category=CATEGORY,
    summary="The temperature at which a station's walls and pipes sweat, °F.",
    params=(
        Param("temp_f", "The air's temperature, °F", Number(-40, 140, remedy=_FAHRENHEIT)),
        Param("humidity", "Relative humidity as a fraction, such as 0.6", FRACTION),
    ),
    compute=pumps.dew_point,
    method="The Magnus formula, with 17.625 and 243.04 °C.",
    source=sources.GENERAL,
    examples=(Example((80, 0.6), 64.9),),
)
