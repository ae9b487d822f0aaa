"""Runs in LibreOffice's own Python: starts Calc, and carries out one line of JSON at a time on its open document."""

import json
import os
import subprocess
import sys
import time

import uno
from com.sun.star.beans import PropertyValue
from com.sun.star.connection import NoConnectException

NEVER_RUN_MACROS = 0


class Calc:
    def __init__(self, soffice):
        pipe = f"pipe,name=xlcalc-test-{os.getpid()};urp;"
        self.process = subprocess.Popen([soffice, "--headless", "--norestore", f"--accept={pipe}"], stdout=sys.stderr)
        local = uno.getComponentContext()
        resolver = local.ServiceManager.createInstanceWithContext("com.sun.star.bridge.UnoUrlResolver", local)
        for _ in range(600):
            try:
                self.context = resolver.resolve(f"uno:{pipe}StarOffice.ComponentContext")
                break
            except NoConnectException:
                assert self.process.poll() is None, "Calc stopped"
                time.sleep(0.2)
        self.desktop = self.context.ServiceManager.createInstanceWithContext("com.sun.star.frame.Desktop", self.context)
        self.document = None

    def open(self, path=None, read_only=False):
        if self.document:
            self.document.close(True)
        url = uno.systemPathToFileUrl(path) if path else "private:factory/scalc"
        options = (
            PropertyValue("MacroExecutionMode", 0, NEVER_RUN_MACROS, 0),
            PropertyValue("ReadOnly", 0, read_only, 0),
        )
        self.document = self.desktop.loadComponentFromURL(url, "_blank", 0, options)

    def cells(self, place):
        names = self.document.NamedRanges
        return names[place].ReferredCells if place in names else self.document.Sheets[0].getCellRangeByName(place)

    def type(self, place, formula):
        """As a person does, with commas. A formula for several cells is an array formula."""
        cells = self.cells(place)
        first = cells.getCellByPosition(0, 0)
        first.FormulaLocal = formula
        if ":" in place:
            cells.ArrayFormula = first.Formula

    def put(self, place, rows):
        self.cells(place).setDataArray(tuple(tuple("" if value is None else value for value in row) for row in rows))

    def fill(self, place, formulas):
        self.cells(place).setFormulaArray(tuple((formula,) for formula in formulas))

    def read(self, place):
        """An error is its text."""
        cells = self.cells(place)
        return [
            [
                cells.getCellByPosition(across, down).String if value is None else value
                for across, value in enumerate(row)
            ]
            for down, row in enumerate(cells.getDataArray())
        ]

    def read_names(self):
        return {name.Name: self.read(name.Name) for name in self.document.NamedRanges if name.ReferredCells}

    def recalculate(self):
        started = time.perf_counter()
        self.document.calculateAll()
        return time.perf_counter() - started

    def save(self):
        self.document.store()

    def state(self):
        return {
            "modified": self.document.isModified(),
            "protected": [sheet.isProtected() for sheet in self.document.Sheets],
            "warned": self.document.CurrentController.hasInfobar("xlcalc"),
        }

    def wizard(self):
        described = self.context.ServiceManager.createInstance("com.sun.star.sheet.FunctionDescriptions")
        entries = ({item.Name: item.Value for item in entry} for entry in described)
        return {
            entry["Name"]: [entry["Description"], [[arg.Name, arg.Description] for arg in entry.get("Arguments") or ()]]
            for entry in entries
        }

    def quit(self):
        if self.document:
            self.document.close(True)
        try:
            self.desktop.terminate()
        finally:
            self.process.wait(60)


if __name__ == "__main__":
    calc = Calc(sys.argv[1])
    try:
        for line in sys.stdin:
            method, *args = json.loads(line)
            print(json.dumps(getattr(calc, method)(*args)), flush=True)
    finally:
        calc.quit()
