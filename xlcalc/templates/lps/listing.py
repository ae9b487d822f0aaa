"""Naming the zones that meet a condition, by row number, so that no zone's name is ever searched for."""

from typing import Any

from xlcalc.templates.vocabulary import Column, calc, fixed


def row_numbers(count: int) -> Column:
    """1, 2, 3... as constants, so that a formula that needs its row's number is the same in every row."""
    return fixed("_row", "Row", range(1, count + 1), offprint=True)


def flag(name: str, heading: str, condition: str, **guard: Any) -> Column:
    """A column off the page, with the table's row number where `condition` holds."""
    return calc(name, heading, f'=IF({condition},[_row],"")', decimals=0, offprint=True, **guard)


def listed(flags: str, most: int) -> str:
    """An expression for "zone 5" or "zones 3, 5, 6 and 12 more", from a `flag` column with a number in it."""
    count = f"COUNT({flags})"
    further = (f'IF({count}<{nth},"",", "&INDEX(zone,SMALL({flags},{nth})))' for nth in range(2, most + 1))
    rest = f'IF({count}>{most}," and "&({count}-{most})&" more","")'
    return "&".join([f'IF({count}=1,"zone ","zones ")', f"INDEX(zone,MIN({flags}))", *further, rest])
