"""What a formula reads, as far as can be told of one that can't be calculated."""

import contextlib
from dataclasses import replace

from xlcalc.engine.locate import Locator, locate
from xlcalc.engine.problems import CannotCalculate
from xlcalc.engine.resolve import Directory, resolve
from xlcalc.formula import FormulaError, Name, Ref, Shape, TableRef, walk


def loose_reads(directory: Directory, sheet: str, shape: Shape) -> list[Locator]:
    found = []
    for node in walk(shape.tree):
        if isinstance(node, Ref | Name | TableRef):
            with contextlib.suppress(CannotCalculate, FormulaError):
                tree = resolve(directory, directory.sheets[sheet.casefold()], replace(shape, tree=node))
                found += [locate(part, shape, directory.sheets) for part in walk(tree) if isinstance(part, Ref)]
    return [locator for locator in found if locator]
