"""The closing page."""

from xlcalc.templates.vocabulary import Draft

_METHODS = {
    "Scope": "A duplex station: two equal constant-speed pumps that alternate, each with its own piping to a header, "
    "and one force main of one size. All elevations share one datum. Structural, electrical and site design are not "
    "covered.",
    "Flows": "Population times the flow per person. The peak factor is Harmon's, unless overridden. Infiltration is "
    "added to the peak only.",
    "Head": "Static head runs from the off level to the higher of the main's highest point and the hydraulic grade at "
    "its discharge. Friction is by Hazen-Williams over equivalent lengths, in the bore that the minimum wall and the "
    "lining leave. Fittings' lengths are SSPMA's for 2 to 3 in and S&L's for 4 to 16 in; others are in proportion to "
    "the bore, or K × bore / 0.02. A suction pipe is taken as a length of the station's pipe.",
    "Duty points": "The maker's curve is straight between its points, and is never extended. The station piping's loss "
    "at the design C is taken off each point, which gives the modified curve; two pumps double its flows. A duty is "
    "its first crossing, from zero flow, with a system curve of the main. TDH is the maker's head at the duty flow. It "
    "exceeds static head plus friction slightly, as the modified curve is straight between points too. Aged and new "
    "pipe change the main's C only. Low water is the off level, and high water the highest float.",
    "Pressure": "The maximum is the head at the main's start with two pumps, aged pipe and high water, carried to the "
    "main's lowest elevation with no credit for friction on the way. Surge is that of a sudden stop. It is for "
    "screening only: the slam of a check valve, or a parting column, needs a transient analysis. Thrust is at the test "
    "pressure, on the outside diameter.",
    "Air release": "The orifice passes the air of the two-pump flow at the pressure of one pump. In its equation pa is "
    "the absolute pressure, ΔP the lesser of p and 0.47 pa, and Y = 1 − 0.29 ΔP / (0.47 pa). It does not size a "
    "vacuum valve.",
    "Motor and suction": "The highest flow is one pump's in new pipe at high water, against the discharge alone, since "
    "the main may siphon over its high point. Efficiencies are read from the maker's curve at the flows shown: read "
    "them again when the design changes. Suction is measured to the top of the volute.",
    "Storage": "Only the retention chamber counts, not the wet well or the sewers. It is a horizontal pipe, full.",
    "Buoyancy": "Each structure is empty, and skin friction is ignored. Concrete weighs 150 lb/ft³. Soil counts only "
    "straight above the base's lip, or above the chamber down to its springline, less the fluid where submerged, and "
    "not at all in quicksand. A flood above grade adds to the wet well's uplift; a wall above grade adds no weight.",
    "Cycle times": "The pump runs at its duty flow throughout, and the pumps and pipes in the well displace nothing. "
    "The shortest cycle takes no credit for alternation.",
    "Cost": "Present worth in today's dollars, with yearly costs at each year's end and power at the design average "
    "flow. Equipment is replaced at the end of each life that ends before the period does.",
    "Sources": "Columbia: City of Columbia, Missouri, Specifications for Pump Station Design. PDH: J. D. Morrow, "
    "Introduction to Wastewater and Storm Water Pumping Stations (PDHonline C263). S&L: Smith & Loveless, Notes on "
    "Design. Jensen: Jensen Engineered Systems' lift station design guide. SSPMA: the Sump and Sewage Pump "
    "Manufacturers Association's sizing course. E/One: Environment One, Low Pressure Sewer Systems. General: a "
    "standard relation or practice that is in none of these.",
}


def write_methods(book: Draft) -> None:
    for heading, text in _METHODS.items():
        book.method(heading, text)
