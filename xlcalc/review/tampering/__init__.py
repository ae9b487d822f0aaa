"""Comparing a workbook with what its kind and layout version generate."""
