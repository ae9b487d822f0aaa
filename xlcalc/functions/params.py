"""The kinds and arguments that several functions share."""

from xlcalc.functions.definition import Param
from xlcalc.functions.kinds import Choice, NominalSize, Number, OneOf
from xlcalc.hydraulics.friction import DEFAULT_FORM, HAZEN_FORMS
from xlcalc.hydraulics.pipes import pipe_names

ANY_NUMBER = Number()
NOT_NEGATIVE = Number(0)
POSITIVE = Number(0, above_low=True)
COUNT = Number(0, whole=True, remedy="give a count")
FRACTION = Number(0, 1, above_low=True, remedy="give a fraction, such as 0.6 for 60%")
PUMP_COUNT = Number(1, 100, whole=True, remedy="give the number of pumps")
_MAYBE_A_DATE = "give inches, and check that the spreadsheet did not turn a size such as 1-1/2 into a date"
INCHES = Number(0, 200, above_low=True, remedy=_MAYBE_A_DATE)
NOMINAL_INCHES = NominalSize(0, 200, above_low=True, remedy=_MAYBE_A_DATE)
FEET_ACROSS = Number(0, 200, above_low=True, remedy="give feet")


def _other_spellings(pipe: str) -> list[str]:
    material, rating = pipe.split()
    materials = {"C900": ["C900", "PVC C900"], "DI": ["DI", "DIP"]}.get(material, [material])
    other_rating = {"SD": rating[1:], "DR": f"S{rating}", "SC": f"SCHEDULE{rating[3:]}", "CL": f"CLASS{rating[2:]}"}
    return [f"{first} {second}" for first in materials for second in (rating, other_rating.get(rating[:2], rating))]


PIPE_NAME = Choice(pipe_names(), {other: pipe for pipe in pipe_names() for other in _other_spellings(pipe)})

FLOW = Param("flow_gpm", "Flow, gpm", NOT_NEGATIVE)
STATIC = Param("static_ft", "Static head, ft; negative where the discharge is below the water level", ANY_NUMBER)
DIAMETER = Param("diameter_in", "Inside diameter, in; see PIPE_ID", INCHES)
LENGTH = Param("length_ft", "Length of pipe, ft, with any equivalent length of fittings", NOT_NEGATIVE)
C = Param("c", "Hazen-Williams C, such as 120", Number(40, 170, remedy="check that the arguments are in order"))
K = Param("k", "Sum of the fittings' K; default 0", NOT_NEGATIVE).optional(0.0)
FORM = Param(
    "form",
    "The Hazen-Williams equation's leading constant: 0.2083 (default), 10.44, 10.5 or 4.727",
    OneOf(tuple(HAZEN_FORMS)),
).optional(DEFAULT_FORM)
PIPE = Param("pipe", 'Kind of pipe, such as "PVC SDR21", "PVC SCH40", "HDPE DR11", "C900 DR18", "DI CL52"', PIPE_NAME)
SIZE = Param("size_in", "Nominal size, in, such as 4 or 1.5", NOMINAL_INCHES)
