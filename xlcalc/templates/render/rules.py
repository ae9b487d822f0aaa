"""A sheet's validation rules, and the colours that follow its verdict and results."""

from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import Font, PatternFill
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.worksheet import Worksheet

from xlcalc.cells import show
from xlcalc.templates.layout import Page, Validation
from xlcalc.templates.vocabulary.complaints import allowed
from xlcalc.workbook.address import Area, a1

_AMBER = ("FF7F4F00", "FFFFE699")
_STATUS_COLOURS = {
    "PASS": ("FF1B5E20", "FFD5EBD0"),
    "FAIL": ("FF9C0006", "FFFFC7CE"),
    "WARN": _AMBER,
    "INCOMPLETE": _AMBER,
}
_UNBOUNDED = 1e15
_LONGEST_MESSAGE = 225


def write_rules(worksheet: Worksheet, page: Page) -> None:
    for validation in page.validations:
        if rule := _validation(validation, page.name):
            rule.add(str(validation.area))
            worksheet.add_data_validation(rule)
    for area in page.statuses:
        for word, colours in _STATUS_COLOURS.items():
            _colour_when(worksheet, area, f'="{word}"', colours)
    for area in page.alerts:
        _colour_when(worksheet, area, '<>""', _AMBER)


def _colour_when(worksheet: Worksheet, area: Area, test: str, colours: tuple[str, str]) -> None:
    text, fill = colours
    formula = a1(area.top, area.left) + test
    rule = FormulaRule([formula], font=Font(color=text), fill=PatternFill("solid", fgColor=fill, bgColor=fill))
    worksheet.conditional_formatting.add(str(area), rule)


def _validation(validation: Validation, sheet: str) -> DataValidation | None:
    given = validation.rule
    if listed := given.choices or given.suggest:
        spelled = ",".join(choice if isinstance(choice, str) else show(choice) for choice in listed)
        source = validation.listed_at.reference(sheet) if validation.listed_at else f'"{spelled}"'
        rule = DataValidation("list", formula1=source)
    elif given.numeric:
        low = next(bound for bound in (given.low, given.above, -_UNBOUNDED) if bound is not None)
        high = _UNBOUNDED if given.high is None else given.high
        rule = DataValidation("decimal", operator="between", formula1=show(low), formula2=show(high))
    else:
        return None
    rule.allow_blank = True
    rule.showErrorMessage = not given.suggest
    rule.error = f"{given.label} must be {allowed(given)}."[:_LONGEST_MESSAGE]
    return rule
