"""The two services that the extension registers: the functions, and the job that runs on opening and saving."""

from __future__ import annotations

import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

import uno
import unohelper
from com.sun.star.sheet import ResultEvent, XVolatileResult
from com.sun.star.task import XJob
from org.xlcalc import XFunctions

from . import documents, why
from .link import Link, WorkerDown
from .values import from_calc, to_calc

SETTINGS = json.loads((Path(__file__).parent / "settings.json").read_text(encoding="utf-8"))
LINK = Link(SETTINGS["command"])


class Functions(unohelper.Base, XFunctions):
    """Each function's method is added below."""

    def __init__(self, context: Any) -> None:
        self.context = context

    def xlcalcWhy(self, document: Any, cells: Any) -> str:
        try:
            return why.explain(LINK, self.context, document, cells)
        except WorkerDown as down:
            return str(down)


class ArrayResult(unohelper.Base, XVolatileResult):
    """An array from a function that may also give one value. Python can't return one as `any`, but an event can."""

    def __init__(self, rows: tuple) -> None:
        self.rows = rows

    def addResultListener(self, listener: Any) -> None:
        event = ResultEvent()
        event.Value = uno.Any("[][]any", self.rows)
        self.rows = ()
        listener.modified(event)

    def removeResultListener(self, listener: Any) -> None:
        """The result never changes, so no listener was kept."""


class DocumentJob(unohelper.Base, XJob):
    def __init__(self, context: Any) -> None:
        self.context = context

    def execute(self, arguments: Any) -> None:
        environment = {item.Name: item.Value for part in arguments if part.Name == "Environment" for item in part.Value}
        document = environment.get("Model")
        if document is None or not document.supportsService("com.sun.star.sheet.SpreadsheetDocument"):
            return
        if environment["EventName"] == "OnLoadFinished":
            documents.opened(self.context, document, SETTINGS["methods"], LINK)
        elif environment["EventName"] == "OnLoad":
            documents.shown(document)
        else:
            documents.saved(document, LINK)


def _method(name: str) -> Callable[..., Any]:
    always_array = name in SETTINGS["arrays"]

    def call(self: Functions, *args: Any) -> Any:
        try:
            result = to_calc(LINK.ask("call", name, from_calc(args))["result"])
        except WorkerDown:
            result = to_calc({"error": "#VALUE!"})
        if isinstance(result, tuple):
            return result if always_array else ArrayResult(result)
        return ((result,),) if always_array else result

    return call


for _name, _method_name in SETTINGS["methods"].items():
    if not hasattr(Functions, _method_name):
        setattr(Functions, _method_name, _method(_name))

g_ImplementationHelper = unohelper.ImplementationHelper()
g_ImplementationHelper.addImplementation(Functions, "org.xlcalc.Functions", ("org.xlcalc.Functions",))
g_ImplementationHelper.addImplementation(DocumentJob, "org.xlcalc.DocumentJob", ("com.sun.star.task.Job",))
