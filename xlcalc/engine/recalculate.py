"""Calculating a workbook file, and saving the values in it."""

from xlcalc.engine.calculation import Calculation, calculate


def recalculate(data: bytes, label: str = "") -> tuple[bytes, Calculation]:
    """The file with every formula's value saved in it and all else as it was, and the calculation."""
    from xlcalc.workbook.edit import Editor  # Late, since evaluating one formula needs no XML.
    from xlcalc.workbook.read import read_book

    calculation = calculate(read_book(data, label))
    editor = Editor(data, label)
    for sheet, values in calculation.values.items():
        if values:
            editor.set_saved_values(sheet, values)
    return editor.save(), calculation


def recalculated(data: bytes, label: str = "") -> bytes:
    return recalculate(data, label)[0]
