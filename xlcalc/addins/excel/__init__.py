"""The Excel add-in: xlcalc.xlam, whose VBA reaches one Python process through xlwings."""

from xlcalc.addins.excel.doctor import diagnose
from xlcalc.addins.excel.installation import build, install, is_installed, uninstall

__all__ = ["build", "diagnose", "install", "is_installed", "uninstall"]
