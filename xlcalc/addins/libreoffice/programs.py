"""Finding and running LibreOffice's own programs."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from xlcalc.errors import InputError

PYTHON_SUPPORT = (
    "Install LibreOffice's Python support: on Debian or Ubuntu, python3-uno and libreoffice-script-provider-python."
)
NOT_FOUND = (
    "LibreOffice was not found. Install it from libreoffice.org or your system's packages (its Snap and Flatpak "
    "editions can't run another Python), or use the portable (.xlsx) workbooks, which need no add-in."
)
_PATIENCE_S = 180


def find(program: str) -> Path | None:
    """`soffice` or `unopkg`. On Windows the .com of each is the one that writes to a console."""
    on_path = [Path(found).resolve().parent for name in ("soffice", "libreoffice") if (found := shutil.which(name))]
    usual = [Path(folder, "Applications/LibreOffice.app/Contents/MacOS") for folder in ("/", Path.home())]
    usual += [
        Path(os.environ[name], "LibreOffice/program")
        for name in ("ProgramFiles", "ProgramFiles(x86)")
        if name in os.environ
    ]
    usual += sorted(Path("/opt").glob("libreoffice*/program"), reverse=True)
    name = f"{program}.com" if sys.platform == "win32" else program
    return next((folder / name for folder in (*on_path, *usual) if os.access(folder / name, os.X_OK)), None)


def run(program: str, *args: str | Path) -> tuple[int, str]:
    """Its exit status and all that it printed."""
    path = find(program)
    if path is None:
        raise InputError(NOT_FOUND)
    try:
        done = subprocess.run(
            [path, *args],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            env=_environment(),
            text=True,
            errors="replace",
            timeout=_PATIENCE_S,
        )
    except subprocess.TimeoutExpired:
        raise InputError(f"LibreOffice's {program} did not finish. Close LibreOffice, and try again.") from None
    return done.returncode, done.stdout.strip()


def _environment() -> dict[str, str]:
    """One that keeps LibreOffice on its own Python: see `active_venv`."""
    environment = {name: value for name, value in os.environ.items() if name not in ("PYTHONHOME", "PYTHONPATH")}
    if sys.platform == "linux":
        environment["PATH"] = os.pathsep.join(["/usr/bin", environment.get("PATH", os.defpath)])
    return environment


def profiles() -> list[Path]:
    """Where each system keeps the user's LibreOffice profile."""
    return [
        Path(os.environ.get("XDG_CONFIG_HOME") or Path.home() / ".config", "libreoffice/4"),
        Path.home() / "Library/Application Support/LibreOffice/4",
        Path(os.environ.get("APPDATA") or Path.home(), "LibreOffice/4"),
    ]


def is_root() -> bool:
    return hasattr(os, "geteuid") and os.geteuid() == 0
