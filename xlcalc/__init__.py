"""Spreadsheet functions and workbooks for designing sewage pump stations and pressure sewers."""

__version__ = "1.0.0"
