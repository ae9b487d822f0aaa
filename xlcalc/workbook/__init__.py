"""Workbook files: a model of their contents, a reader, and an editor that leaves the rest of a file alone."""
