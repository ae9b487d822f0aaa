"""Judging the design in one of our workbooks from its true results: its inputs, its limits and its criteria."""
