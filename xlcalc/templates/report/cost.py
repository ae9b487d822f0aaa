"""§2.6: the present worth of the station against that of a gravity sewer."""

from xlcalc.templates.report.terms import columbia
from xlcalc.templates.vocabulary import SheetDraft

_OPTIONS = ("station", "gravity")
_DOLLARS = '"$"#,##0'
_SOURCE = columbia("2.6")


def _both(text: str) -> tuple[str, ...]:
    """A name or a formula for each option, which "@" stands for."""
    return tuple(text.replace("@", option) for option in _OPTIONS)


def _once_given(formula: str, *inputs: str) -> tuple[str, ...]:
    """A blank cost is not taken for zero, or an option would look cheaper for being half filled in."""
    return _both(f'=IF(COUNT({",".join(inputs)})<{len(inputs)},"",{formula})')


def write_cost(s: SheetDraft) -> None:
    _basis(s)
    _estimates(s)
    _present_worth(s)


# fmt: off
def _basis(s: SheetDraft) -> None:
    s.section("2.6", "Basis, and the station's power")
    s.given("study_years", "Period of the analysis", 20, "years", kind="whole", low=1, high=100, firm=True,
            hint="n", source=_SOURCE)
    s.given("discount_rate", "Real discount rate", None, "a year", required=False, low=0, high=0.25,
            decimals="0.00%", firm=True, hint="i, net of inflation")
    s.result("annuity_factor", "Present worth of $1 a year",
             "=IF(discount_rate=0,study_years,(1-(1+discount_rate)^(-study_years))/discount_rate)",
             equation="F = (1 − (1 + i)^−n) / i", source="General", decimals=3, also=["discount_rate"])
    s.given("power_price", "Price of electricity", None, "$/kWh", required=False, low=0, high=2, decimals=3, firm=True,
            hint="With any demand charge")
    s.given("motor_efficiency", "Motor's efficiency", required=False, above=0, high=1, decimals="0%",
            hint="ηm, from its maker")
    s.result("run_hours_per_year", "Running time, both pumps", "=8760*adf_gpm/duty_gpm", "h/year",
             equation="8,760 ADF / Q", source="General", decimals=0)
    s.result("energy_kwh_per_year", "Energy", "=0.746*duty_bhp/motor_efficiency*run_hours_per_year", "kWh/year",
             equation="0.746 × bhp / ηm × hours", source="General", decimals=0, also=["motor_efficiency"])
    s.result("station_power_cost", "Cost of power", "=energy_kwh_per_year*power_price", "a year",
             equation="Energy × price", source=_SOURCE, decimals=_DOLLARS, also=["power_price"])


def _estimates(s: SheetDraft) -> None:
    s.section("2.6", "Estimates, in today's dollars")
    s.heads("Station", "Gravity")
    for name, label, unit, hint in (
        ("@_construction_cost", "Construction", "", "At the start"),
        ("@_labor_cost", "Labor", "a year", "0 if none"),
        ("@_maintenance_cost", "Routine maintenance", "a year", "0 if none"),
        ("@_replacement_cost", "Equipment replacement", "each time", "R; 0 if none"),
        ("@_salvage_value", "Salvage value", "", "S, at the end"),
    ):
        s.given(_both(name), label, None, unit, required=False, low=0, decimals=_DOLLARS, hint=hint, source=_SOURCE)
    s.given(_both("@_replacement_years"), "Equipment's life", None, "years", kind="whole", required=False, low=1,
            hint="m, unless R is 0")


def _present_worth(s: SheetDraft) -> None:
    times, step = "(ROUNDUP(study_years/@_replacement_years,0)-1)", "(1+discount_rate)^(-@_replacement_years)"
    series = f"IF(discount_rate=0,{times},{step}*(1-({step})^{times})/(1-{step}))"
    replacement = f'IF(@_replacement_cost=0,0,IF(@_replacement_years="","",@_replacement_cost*{series}))'
    parts = (
        ("construction", "Construction", "As estimated", "@_construction_cost", "@_construction_cost"),
        ("labor", "Labor", "F × yearly cost", "annuity_factor*@_labor_cost", "@_labor_cost"),
        ("maintenance", "Routine maintenance", "F × yearly cost", "annuity_factor*@_maintenance_cost",
         "@_maintenance_cost"),
        ("replacement", "Equipment replacement", "Σ R / (1 + i)^(m, 2m, …)", replacement, "@_replacement_cost"),
        ("salvage", "Less salvage", "S / (1 + i)^n", "@_salvage_value/(1+discount_rate)^study_years",
         "@_salvage_value"),
    )
    s.section("2.6", "Present worth")
    s.heads("Station", "Gravity")
    for part, label, equation, formula, estimate in parts:
        if part == "salvage":
            s.result(("station_power_worth", None), "Electricity", ("=annuity_factor*station_power_cost", None),
                     equation="F × yearly cost", source=_SOURCE, decimals=_DOLLARS)
        s.result(_both(f"@_{part}_worth"), label, _once_given(formula, estimate),
                 equation=equation, source=_SOURCE, decimals=_DOLLARS, also=["annuity_factor"])
    station, gravity = _both("=@_construction_worth+@_labor_worth+@_maintenance_worth+@_replacement_worth"
                             "-@_salvage_worth")
    s.result(_both("@_present_worth"), "Total present worth", (f"{station}+station_power_worth", gravity),
             equation="The sum, less salvage", source=_SOURCE, decimals=_DOLLARS)
    s.status("cost")
    s.note("A total is shown only when every one of its estimates is given: type 0 where there is none.")
    s.narrative("gravity_alternative_description", "The gravity alternative, and the basis of the estimates", lines=6)
