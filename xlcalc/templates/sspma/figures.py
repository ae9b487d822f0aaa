"""The figures that the worksheet takes from SSPMA's sizing course."""

# Figure A, down its left column and then its right: the fixture, its units, and how many the course's example has.
FIXTURES = (
    ("Bathtub, 1½ in trap", 2, None),
    ("Bathtub, 2 in trap", 3, None),
    ("Bidet, 1½ in trap", 3, None),
    ("Dental unit or cuspidor", 1, None),
    ("Drinking fountain", 1, None),
    ("Dishwasher, domestic", 2, 1),
    ("Kitchen sink", 2, None),
    ("Kitchen sink with disposal", 3, 1),
    ("Lavatory, 1½ in trap", 1, None),
    ("Lavatory, barber or beautician", 2, None),
    ("Laundry tray", 2, 1),
    ("Shower", 2, 1),
    ("Shower, group, for each head", 3, None),
    ("Sink, service", 3, None),
    ("Sink, scullery", 4, None),
    ("Sink, surgeon's", 3, None),
    ("Swimming pool, for each 1,000 gal", 1, 13),
    ("Urinal", 4, None),
    ("Washing machine", 2, 1),
    ("Water closet", 3, None),
    ("Water softener", 4, 1),
    ("Unlisted fixture, 1¼ in trap", 2, None),
    ("Unlisted fixture, 1½ in trap", 3, 1),
    ("Unlisted fixture, 2 in trap", 4, None),
    ("Unlisted fixture, 2½ in trap", 5, None),
    ("Unlisted fixture, 3 in trap", 6, None),
    ("Bathroom group: lavatory, bathtub or shower, and water closet", 6, 4),
)

# Figure D's fittings: the end of the cell's name, the label, and FITTING_LENGTH's name for it.
FITTINGS = (
    ("elbow_90", "90° elbow", "elbow 90"),
    ("elbow_45", "45° elbow", "elbow 45"),
    ("tee_run", "Tee, through flow", "tee run"),
    ("tee_branch", "Tee, branch flow", "tee branch"),
    ("check_valve", "Swing check valve", "check valve"),
    ("gate_valve", "Gate valve", "gate valve"),
)

PIPE_SIZES_IN = (1.25, 1.5, 2, 2.5, 3, 4, 6, 8)
NEXT_SIZES_IN = (*PIPE_SIZES_IN[1:], 10)
SCOUR_GPM = {1.5: 12, 2: 21, 3: 46, 4: 78}  # As printed, for 2 ft/s.
BASIN_DIAMETERS_IN = (18, 24, 30, 36, 48)


def example_fixtures() -> list[int | None]:
    return [count for _, _, count in FIXTURES]


def both(name: str) -> tuple[str, str]:
    """A line's names, for the chosen pipe size and the one beside it."""
    return name, f"next_{name}"


def for_both(formula: str) -> tuple[str, str]:
    """A line's formulas. "~" marks each name that differs between the two sizes."""
    return formula.replace("~", ""), formula.replace("~", "next_")


SIZE_ROLES = ("Chosen", "Compared")
SIZE_HEADS = tuple(
    f'=IF(ISNUMBER({size}),{size}&" in","{role}")' for size, role in zip(both("size_used_in"), SIZE_ROLES, strict=True)
)
