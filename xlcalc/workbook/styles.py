"""A change to a cell's look."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Style:
    """None leaves that property as the cell has it. Colours are RRGGBB."""

    fill: str | None = None
    font_color: str | None = None
    bold: bool | None = None
    italic: bool | None = None
    size: float | None = None
    number_format: str | None = None
    wrap: bool | None = None
    align: str | None = None  # "left", "center" or "right"
    locked: bool | None = None
    quoted: bool | None = None  # As if typed after an apostrophe, so that editing the cell keeps it text.
