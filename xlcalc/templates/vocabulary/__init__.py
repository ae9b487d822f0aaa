"""The words that a template is written in. docs/templates.md describes them."""

from xlcalc.templates.layout import Series
from xlcalc.templates.vocabulary.columns import Column, calc, entry, fixed
from xlcalc.templates.vocabulary.complaints import nominal
from xlcalc.templates.vocabulary.draft import Draft, Template
from xlcalc.templates.vocabulary.sheet import SheetDraft

__all__ = ["Column", "Draft", "Series", "SheetDraft", "Template", "calc", "entry", "fixed", "nominal"]
