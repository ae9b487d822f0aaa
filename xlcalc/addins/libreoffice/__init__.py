"""The LibreOffice Calc extension: a thin shim inside Calc, over one worker in xlcalc's own Python."""

from collections.abc import Iterator

from xlcalc.addins import Diagnosis
from xlcalc.addins.libreoffice.installation import build, install, is_installed, uninstall

__all__ = ["build", "diagnose", "install", "is_installed", "uninstall"]


def diagnose() -> Iterator[Diagnosis]:
    from xlcalc.addins.libreoffice import doctor  # The worker imports this package, and must start quickly.

    return doctor.diagnose()
