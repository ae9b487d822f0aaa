"""The add-ins. Each spreadsheet program has a package here, which offers the functions of `Host`."""

import importlib
import math
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Literal, Protocol, cast

from xlcalc.cells import Scalar

# Package name -> the program's own name
HOSTS = {"excel": "Excel", "libreoffice": "LibreOffice"}

Status = Literal["ok", "warning", "problem"]


@dataclass(frozen=True)
class Diagnosis:
    """What one of the doctor's checks found. A problem stops the add-in; a warning may."""

    subject: str
    status: Status
    detail: str
    remedy: str = ""


class Host(Protocol):
    def build(self, folder: Path) -> list[Path]:
        """Write the add-in's files in `folder`, on any system."""

    def install(self) -> list[str]:
        """Install for the current user, over any earlier install. Returns sentences to show."""

    def uninstall(self) -> list[str]:
        """Remove what `install` made, if anything. Returns sentences to show."""

    def is_installed(self) -> bool: ...

    def diagnose(self) -> Iterator[Diagnosis]: ...


def host(name: str) -> Host:
    return cast(Host, importlib.import_module(f"{__name__}.{name}"))


def default_host() -> str:
    return "excel" if sys.platform == "win32" else "libreoffice"


def agrees(found: Scalar, wanted: Scalar) -> bool:
    """Whether a cell, in a doctor's trial, holds what Python gives."""
    if isinstance(found, float) and isinstance(wanted, int | float):
        return math.isclose(found, wanted, rel_tol=1e-9)
    return found == wanted or (found is None and wanted == "")
