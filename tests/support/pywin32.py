"""Real xlwings as it runs on Windows, with only the COM layer under it stood in for."""

import atexit
import concurrent.futures  # noqa: F401 (xlwings uses it without importing it)
import ctypes
import datetime
import functools
import importlib
import sys
from unittest import mock

_PYWIN32 = (
    "pythoncom pywintypes win32api win32con win32event win32gui win32process win32timezone win32com "
    "win32com.client win32com.server win32com.server.dispatcher win32com.server.policy win32com.server.util"
)
RANGE_IID = "{00020846-0000-0000-C000-000000000046}"
# What pywin32 hands Python for an omitted argument, and the base of what it hands for an error value
OMITTED = -2147352572
ERROR_BASE = -2146828288


@functools.cache
def windows_xlwings():
    import xlwings

    if sys.platform != "win32":
        _reload_as_on_windows(xlwings)
    atexit.unregister(xlwings._xlwindows.cleanup)
    return xlwings


def windows_module(name):
    """One of our modules, imported afresh, since away from Windows xlwings' decorators do nothing."""
    windows_xlwings()
    sys.modules.pop(name, None)
    windows_xlwings().udfs.udf_modules.pop(name, None)
    return importlib.import_module(name)


def _reload_as_on_windows(xlwings):
    modules = {name: mock.MagicMock(name=name) for name in _PYWIN32.split()}
    for name, module in modules.items():
        parent, _, child = name.rpartition(".")
        if parent:
            setattr(modules[parent], child, module)
    modules["pywintypes"].configure_mock(
        TimeType=datetime.datetime, IID=str, com_error=type("com_error", (Exception,), {})
    )
    modules["pythoncom"].__file__ = "pythoncom.dll"
    modules["win32com.server.util"].unwrap.side_effect = ValueError("Not a wrapped Python object")
    modules["win32com.client"].Dispatch = lambda dispatch, **_: dispatch
    for name in ("CDispatch", "DispatchBaseClass"):
        setattr(modules["win32com.client"], name, type(name, (), {}))
    importlib.import_module("asyncio")
    sys.modules.update(modules)
    try:
        with (
            mock.patch.object(sys, "platform", "win32"),
            mock.patch.multiple(ctypes, windll=mock.Mock(), oledll=mock.Mock(), PyDLL=mock.Mock(), create=True),
        ):
            importlib.reload(xlwings)
    finally:
        for name in modules:
            del sys.modules[name]
