"""§2.1 and §2.2: the title page, and the engineer's description of the sewer system."""

from xlcalc.templates.vocabulary import SheetDraft

_INTRODUCTION = {
    "development_description": "1. Type, location and size of the development",
    "lots_description": "2. Number and range in size of the lots or buildings served",
}
_EXISTING_SYSTEM = {
    "receiving_sewer_description": "1. Location and type of the gravity system that the force main discharges into",
    "future_service_description": "2. Future of sanitary sewer service",
    "phasing_description": "3. Whether this phase serves the whole development, or there will be several",
    "phase_lots_description": "4. Number of lots in this phase, initially and finally",
}
TITLE_PAGE_AND_NARRATIVE = ("project_name", "project_date", "owner_name", *_INTRODUCTION, *_EXISTING_SYSTEM)


def write_front(s: SheetDraft) -> None:
    s.section("2.1", "Title page")
    s.given("owner_name", "Developer or owner", kind="text", required=False)
    s.note(
        "This report is for a duplex station: two equal constant-speed pumps that alternate, and one force main. "
        "Its section numbers are those of the City of Columbia, Missouri, Specifications for Pump Station Design.",
        lines=2,
    )
    s.note(
        "Contents: 2.2 Sewer system information; 2.3 Design calculations; 2.4 Cycle times; 2.5 Results A to O; "
        "2.6 Cost-effective analysis; 2.7 Pump performance; design criteria; methods and assumptions.",
        lines=2,
    )
    s.seal()
    for number, title, fields in (
        ("2.2 A", "Sewer system information: introduction", _INTRODUCTION),
        ("2.2 B", "Sewer system information: existing sewer system", _EXISTING_SYSTEM),
    ):
        s.section(number, title)
        for name, label in fields.items():
            s.narrative(name, label, lines=4)
