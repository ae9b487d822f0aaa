"""Changing a workbook by patching its XML, so that everything else in the file survives."""

from xlcalc.workbook.edit.editor import Editor

__all__ = ["Editor"]
